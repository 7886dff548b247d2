! libbmc for Fortran 2018: bmc/bmc.h, where each name is documented.
! Written by tools/make_fortran.py. Do not edit.
module bmc
  use, intrinsic :: iso_c_binding
  implicit none

  ! ---- bmc/core.h --------------------------------------------------------------------------------

  integer, parameter :: bmc_status = c_int32_t

  integer(c_int32_t), parameter :: BMC_OK = 0
  integer(c_int32_t), parameter :: BMC_STOP = 1
  integer(c_int32_t), parameter :: BMC_ERROR_ARGUMENT = 2
  integer(c_int32_t), parameter :: BMC_ERROR_MEMORY = 3
  integer(c_int32_t), parameter :: BMC_ERROR_STALE = 4
  integer(c_int32_t), parameter :: BMC_ERROR_LIMIT = 5
  integer(c_int32_t), parameter :: BMC_ERROR_CALLBACK = 6
  integer(c_int32_t), parameter :: BMC_ERROR_STATE = 7
  integer(c_int32_t), parameter :: BMC_ERROR_IO = 8
  integer(c_int32_t), parameter :: BMC_ERROR_FORMAT = 9
  integer(c_int32_t), parameter :: BMC_ERROR_CORRUPT = 10
  integer(c_int32_t), parameter :: BMC_ERROR_VERSION = 11
  integer(c_int32_t), parameter :: BMC_ERROR_MISMATCH = 12
  integer(c_int32_t), parameter :: BMC_ERROR_CHECK = 13

  integer(c_int32_t), parameter :: BMC_MAX_DIMENSION = 4
  integer(c_int32_t), parameter :: BMC_MESSAGE_SIZE = 508

  type, bind(c) :: bmc_error
    integer(bmc_status) :: status = 0
    character(kind=c_char) :: message(BMC_MESSAGE_SIZE) = c_null_char
  end type

  interface
    function bmc_error_set(error, status, message) bind(c)
      import
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status), value :: status
      character(kind=c_char), intent(in) :: message(*)
      integer(bmc_status) :: bmc_error_set
    end function

    subroutine bmc_error_clear(error) bind(c)
      import
      type(bmc_error), intent(inout), optional :: error
    end subroutine

    function bmc_status_name(status) bind(c)
      import
      integer(bmc_status), value :: status
      type(c_ptr) :: bmc_status_name
    end function

    function bmc_version() bind(c)
      import
      type(c_ptr) :: bmc_version
    end function

    function bmc_kernel() bind(c)
      import
      type(c_ptr) :: bmc_kernel
    end function
  end interface

  ! ---- bmc/archive.h -----------------------------------------------------------------------------

  interface
    function bmc_archive_is_loading(archive) bind(c)
      import
      type(c_ptr), value :: archive
      integer(c_int32_t) :: bmc_archive_is_loading
    end function

    function bmc_archive_integers(archive, count, values, error) bind(c)
      import
      type(c_ptr), value :: archive
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(inout) :: values(*)
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_archive_integers
    end function

    function bmc_archive_reals(archive, count, values, error) bind(c)
      import
      type(c_ptr), value :: archive
      integer(c_int64_t), value :: count
      real(c_double), intent(inout) :: values(*)
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_archive_reals
    end function

    function bmc_archive_parameter(archive, name, value, error) bind(c)
      import
      type(c_ptr), value :: archive
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), value :: value
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_archive_parameter
    end function
  end interface

  ! ---- bmc/rng.h ---------------------------------------------------------------------------------

  type, bind(c) :: bmc_rng_vtable
    integer(c_int64_t) :: size = 32
    type(c_funptr) :: uniform = c_null_funptr
    type(c_funptr) :: persist = c_null_funptr
    type(c_funptr) :: destroy = c_null_funptr
  end type

  interface
    function bmc_rng_create(seed, stream, rng, error) bind(c)
      import
      integer(c_int64_t), value :: seed
      integer(c_int64_t), value :: stream
      type(c_ptr), intent(inout) :: rng
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_rng_create
    end function

    function bmc_rng_create_custom(vtable, data, rng, error) bind(c)
      import
      type(bmc_rng_vtable), intent(in) :: vtable
      type(c_ptr), value :: data
      type(c_ptr), intent(inout) :: rng
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_rng_create_custom
    end function

    subroutine bmc_rng_destroy(rng) bind(c)
      import
      type(c_ptr), value :: rng
    end subroutine

    function bmc_rng_uniform(rng) bind(c)
      import
      type(c_ptr), value :: rng
      real(c_double) :: bmc_rng_uniform
    end function

    function bmc_rng_index(rng, count) bind(c)
      import
      type(c_ptr), value :: rng
      integer(c_int64_t), value :: count
      integer(c_int64_t) :: bmc_rng_index
    end function

    function bmc_rng_normal(rng) bind(c)
      import
      type(c_ptr), value :: rng
      real(c_double) :: bmc_rng_normal
    end function

    subroutine bmc_rng_direction(rng, dimension, vector) bind(c)
      import
      type(c_ptr), value :: rng
      integer(c_int32_t), value :: dimension
      real(c_double), intent(inout) :: vector(*)
    end subroutine
  end interface

  abstract interface
    function bmc_rng_uniform_callback(data) bind(c)
      import
      type(c_ptr), value :: data
      real(c_double) :: bmc_rng_uniform_callback
    end function
  end interface

  abstract interface
    function bmc_rng_persist_callback(data, archive, error) bind(c)
      import
      type(c_ptr), value :: data
      type(c_ptr), value :: archive
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_rng_persist_callback
    end function
  end interface

  abstract interface
    subroutine bmc_rng_destroy_callback(data) bind(c)
      import
      type(c_ptr), value :: data
    end subroutine
  end interface

  ! ---- bmc/prior.h -------------------------------------------------------------------------------

  type, bind(c) :: bmc_prior_vtable
    integer(c_int64_t) :: size = 48
    type(c_ptr) :: name = c_null_ptr
    integer(c_int64_t) :: width = 0
    type(c_funptr) :: sample = c_null_funptr
    type(c_funptr) :: perturb = c_null_funptr
    type(c_funptr) :: destroy = c_null_funptr
  end type

  interface
    function bmc_prior_create(vtable, data, prior, error) bind(c)
      import
      type(bmc_prior_vtable), intent(in) :: vtable
      type(c_ptr), value :: data
      type(c_ptr), intent(inout) :: prior
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_prior_create
    end function

    function bmc_prior_create_size(min, max, power, prior, error) bind(c)
      import
      real(c_double), value :: min
      real(c_double), value :: max
      real(c_double), value :: power
      type(c_ptr), intent(inout) :: prior
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_prior_create_size
    end function

    function bmc_prior_create_unit_vector(width, prior, error) bind(c)
      import
      integer(c_int32_t), value :: width
      type(c_ptr), intent(inout) :: prior
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_prior_create_unit_vector
    end function

    function bmc_prior_create_quaternion(prior, error) bind(c)
      import
      type(c_ptr), intent(inout) :: prior
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_prior_create_quaternion
    end function

    subroutine bmc_prior_destroy(prior) bind(c)
      import
      type(c_ptr), value :: prior
    end subroutine
  end interface

  abstract interface
    function bmc_prior_sample_callback(data, rng, value, error) bind(c)
      import
      type(c_ptr), value :: data
      type(c_ptr), value :: rng
      real(c_double), intent(inout) :: value(*)
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_prior_sample_callback
    end function
  end interface

  abstract interface
    function bmc_prior_perturb_callback(data, step, rng, value, error) bind(c)
      import
      type(c_ptr), value :: data
      real(c_double), value :: step
      type(c_ptr), value :: rng
      real(c_double), intent(inout) :: value(*)
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_prior_perturb_callback
    end function
  end interface

  abstract interface
    subroutine bmc_prior_destroy_callback(data) bind(c)
      import
      type(c_ptr), value :: data
    end subroutine
  end interface

  ! ---- bmc/store.h -------------------------------------------------------------------------------

  integer, parameter :: bmc_id = c_int64_t

  type, bind(c) :: bmc_particle
    real(c_double) :: position(BMC_MAX_DIMENSION) = 0
    type(c_ptr) :: attributes = c_null_ptr
    integer(bmc_id) :: id = 0
    integer(c_int32_t) :: species = 0
    integer(c_int32_t) :: slot = 0
  end type

  type, bind(c) :: bmc_species_info
    integer(c_int64_t) :: size = 32
    type(c_ptr) :: name = c_null_ptr
    real(c_double) :: charge = 0
    real(c_double) :: activity = 0
  end type

  type, bind(c) :: bmc_attribute_info
    integer(c_int64_t) :: size = 24
    type(c_ptr) :: name = c_null_ptr
    integer(c_int32_t) :: offset = 0
    integer(c_int32_t) :: width = 0
  end type

  interface
    function bmc_store_create(dimension, sides, store, error) bind(c)
      import
      integer(c_int32_t), value :: dimension
      real(c_double), intent(in) :: sides(*)
      type(c_ptr), intent(inout) :: store
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_store_create
    end function

    subroutine bmc_store_destroy(store) bind(c)
      import
      type(c_ptr), value :: store
    end subroutine

    function bmc_store_add_species(store, name, charge, activity, species, error) bind(c)
      import
      type(c_ptr), value :: store
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), value :: charge
      real(c_double), value :: activity
      integer(c_int32_t), intent(inout), optional :: species
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_store_add_species
    end function

    function bmc_store_add_attribute(store, name, prior, attribute, error) bind(c)
      import
      type(c_ptr), value :: store
      character(kind=c_char), intent(in) :: name(*)
      type(c_ptr), value :: prior
      integer(c_int32_t), intent(inout), optional :: attribute
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_store_add_attribute
    end function

    function bmc_store_set_prior(store, species, attribute, prior, error) bind(c)
      import
      type(c_ptr), value :: store
      integer(c_int32_t), value :: species
      integer(c_int32_t), value :: attribute
      type(c_ptr), value :: prior
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_store_set_prior
    end function

    function bmc_store_set_activity(store, species, activity, error) bind(c)
      import
      type(c_ptr), value :: store
      integer(c_int32_t), value :: species
      real(c_double), value :: activity
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_store_set_activity
    end function

    function bmc_store_set_max_particles(store, count, error) bind(c)
      import
      type(c_ptr), value :: store
      integer(c_int64_t), value :: count
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_store_set_max_particles
    end function

    function bmc_store_dimension(store) bind(c)
      import
      type(c_ptr), value :: store
      integer(c_int32_t) :: bmc_store_dimension
    end function

    function bmc_store_side(store, axis) bind(c)
      import
      type(c_ptr), value :: store
      integer(c_int32_t), value :: axis
      real(c_double) :: bmc_store_side
    end function

    function bmc_store_volume(store) bind(c)
      import
      type(c_ptr), value :: store
      real(c_double) :: bmc_store_volume
    end function

    function bmc_store_species_count(store) bind(c)
      import
      type(c_ptr), value :: store
      integer(c_int32_t) :: bmc_store_species_count
    end function

    function bmc_store_describe_species(store, species, info, error) bind(c)
      import
      type(c_ptr), value :: store
      integer(c_int32_t), value :: species
      type(bmc_species_info), intent(inout) :: info
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_store_describe_species
    end function

    function bmc_store_attribute_count(store) bind(c)
      import
      type(c_ptr), value :: store
      integer(c_int32_t) :: bmc_store_attribute_count
    end function

    function bmc_store_attribute_width(store) bind(c)
      import
      type(c_ptr), value :: store
      integer(c_int32_t) :: bmc_store_attribute_width
    end function

    function bmc_store_describe_attribute(store, attribute, info, error) bind(c)
      import
      type(c_ptr), value :: store
      integer(c_int32_t), value :: attribute
      type(bmc_attribute_info), intent(inout) :: info
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_store_describe_attribute
    end function
  end interface

  integer(c_int32_t), parameter :: BMC_ALL = -1

  interface
    function bmc_store_count(store, species) bind(c)
      import
      type(c_ptr), value :: store
      integer(c_int32_t), value :: species
      integer(c_int64_t) :: bmc_store_count
    end function

    function bmc_store_particle(store, species, index) bind(c)
      import
      type(c_ptr), value :: store
      integer(c_int32_t), value :: species
      integer(c_int64_t), value :: index
      type(c_ptr) :: bmc_store_particle
    end function

    function bmc_store_find(store, id) bind(c)
      import
      type(c_ptr), value :: store
      integer(bmc_id), value :: id
      type(c_ptr) :: bmc_store_find
    end function

    function bmc_store_separation(store, from, to, separation) bind(c)
      import
      type(c_ptr), value :: store
      type(bmc_particle), intent(in) :: from
      type(bmc_particle), intent(in) :: to
      real(c_double), intent(inout) :: separation(*)
      real(c_double) :: bmc_store_separation
    end function

    function bmc_store_insert(store, species, position, attributes, id, error) bind(c)
      import
      type(c_ptr), value :: store
      integer(c_int32_t), value :: species
      real(c_double), intent(in), optional :: position(*)
      real(c_double), intent(in), optional :: attributes(*)
      integer(bmc_id), intent(inout), optional :: id
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_store_insert
    end function

    function bmc_store_remove(store, id, error) bind(c)
      import
      type(c_ptr), value :: store
      integer(bmc_id), value :: id
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_store_remove
    end function

    function bmc_store_change(store, id, position, attributes, error) bind(c)
      import
      type(c_ptr), value :: store
      integer(bmc_id), value :: id
      real(c_double), intent(in), optional :: position(*)
      real(c_double), intent(in), optional :: attributes(*)
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_store_change
    end function

    function bmc_store_set_particles(store, count, species, positions, attributes, error) &
        bind(c)
      import
      type(c_ptr), value :: store
      integer(c_int64_t), value :: count
      integer(c_int32_t), intent(in), optional :: species(*)
      real(c_double), intent(in), optional :: positions(*)
      real(c_double), intent(in), optional :: attributes(*)
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_store_set_particles
    end function

    function bmc_store_get_particles(store, capacity, species, positions, attributes, ids, &
        error) bind(c)
      import
      type(c_ptr), value :: store
      integer(c_int64_t), value :: capacity
      integer(c_int32_t), intent(inout), optional :: species(*)
      real(c_double), intent(inout), optional :: positions(*)
      real(c_double), intent(inout), optional :: attributes(*)
      integer(bmc_id), intent(inout), optional :: ids(*)
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_store_get_particles
    end function

    function bmc_store_sample_attribute(store, attribute, rng, particle, error) bind(c)
      import
      type(c_ptr), value :: store
      integer(c_int32_t), value :: attribute
      type(c_ptr), value :: rng
      type(bmc_particle), intent(inout) :: particle
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_store_sample_attribute
    end function

    function bmc_store_perturb_attribute(store, attribute, step, rng, particle, error) bind(c)
      import
      type(c_ptr), value :: store
      integer(c_int32_t), value :: attribute
      real(c_double), value :: step
      type(c_ptr), value :: rng
      type(bmc_particle), intent(inout) :: particle
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_store_perturb_attribute
    end function
  end interface

  ! ---- bmc/potential.h ---------------------------------------------------------------------------

  type, bind(c) :: bmc_potential_vtable
    integer(c_int64_t) :: size = 64
    type(c_ptr) :: name = c_null_ptr
    real(c_double) :: cutoff = 0
    type(c_funptr) :: radial = c_null_funptr
    type(c_funptr) :: general = c_null_funptr
    type(c_funptr) :: tail = c_null_funptr
    type(c_funptr) :: destroy = c_null_funptr
    integer(c_int64_t) :: truncated = 0
  end type

  integer(c_int32_t), parameter :: BMC_CUT_TAIL = 1
  integer(c_int32_t), parameter :: BMC_CUT_SHIFT = 2

  interface
    function bmc_potential_create(vtable, data, potential, error) bind(c)
      import
      type(bmc_potential_vtable), intent(in) :: vtable
      type(c_ptr), value :: data
      type(c_ptr), intent(inout) :: potential
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_potential_create
    end function

    function bmc_potential_create_lennard_jones(epsilon, sigma, potential, error) bind(c)
      import
      real(c_double), value :: epsilon
      real(c_double), value :: sigma
      type(c_ptr), intent(inout) :: potential
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_potential_create_lennard_jones
    end function

    function bmc_potential_create_square_well(core, range, depth, potential, error) bind(c)
      import
      real(c_double), value :: core
      real(c_double), value :: range
      real(c_double), value :: depth
      type(c_ptr), intent(inout) :: potential
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_potential_create_square_well
    end function

    function bmc_potential_create_sum(count, summands, potential, error) bind(c)
      import
      integer(c_int32_t), value :: count
      type(c_ptr), intent(in) :: summands(*)
      type(c_ptr), intent(inout) :: potential
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_potential_create_sum
    end function

    function bmc_potential_create_cut(whole, cutoff, flags, potential, error) bind(c)
      import
      type(c_ptr), value :: whole
      real(c_double), value :: cutoff
      integer(c_int32_t), value :: flags
      type(c_ptr), intent(inout) :: potential
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_potential_create_cut
    end function

    function bmc_potential_create_tabulated(original, min_radius, max_radius, tolerance, &
        potential, error) bind(c)
      import
      type(c_ptr), value :: original
      real(c_double), value :: min_radius
      real(c_double), value :: max_radius
      real(c_double), value :: tolerance
      type(c_ptr), intent(inout) :: potential
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_potential_create_tabulated
    end function

    function bmc_potential_create_from_points(count, radii, actions, potential, error) bind(c)
      import
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: radii(*)
      real(c_double), intent(in) :: actions(*)
      type(c_ptr), intent(inout) :: potential
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_potential_create_from_points
    end function

    subroutine bmc_potential_destroy(potential) bind(c)
      import
      type(c_ptr), value :: potential
    end subroutine

    function bmc_potential_cutoff(potential) bind(c)
      import
      type(c_ptr), value :: potential
      real(c_double) :: bmc_potential_cutoff
    end function

    function bmc_potential_tail(potential, dimension) bind(c)
      import
      type(c_ptr), value :: potential
      integer(c_int32_t), value :: dimension
      real(c_double) :: bmc_potential_tail
    end function

    function bmc_potential_evaluate(potential, count, r2, actions, error) bind(c)
      import
      type(c_ptr), value :: potential
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: r2(*)
      real(c_double), intent(inout) :: actions(*)
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_potential_evaluate
    end function
  end interface

  abstract interface
    function bmc_potential_radial_callback(data, count, r2, actions, error) bind(c)
      import
      type(c_ptr), value :: data
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: r2(*)
      real(c_double), intent(inout) :: actions(*)
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_potential_radial_callback
    end function
  end interface

  abstract interface
    function bmc_potential_general_callback(data, particle, count, others, separations, &
        actions, error) bind(c)
      import
      type(c_ptr), value :: data
      type(bmc_particle), intent(in) :: particle
      integer(c_int64_t), value :: count
      type(c_ptr), intent(in) :: others(*)
      real(c_double), intent(in) :: separations(*)
      real(c_double), intent(inout) :: actions(*)
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_potential_general_callback
    end function
  end interface

  abstract interface
    function bmc_potential_tail_callback(data, dimension) bind(c)
      import
      type(c_ptr), value :: data
      integer(c_int32_t), value :: dimension
      real(c_double) :: bmc_potential_tail_callback
    end function
  end interface

  abstract interface
    subroutine bmc_potential_destroy_callback(data) bind(c)
      import
      type(c_ptr), value :: data
    end subroutine
  end interface

  ! ---- bmc/trial.h -------------------------------------------------------------------------------

  interface
    function bmc_trial_insert(trial, species) bind(c)
      import
      type(c_ptr), value :: trial
      integer(c_int32_t), value :: species
      type(c_ptr) :: bmc_trial_insert
    end function

    function bmc_trial_change(trial, particle) bind(c)
      import
      type(c_ptr), value :: trial
      type(bmc_particle), intent(in) :: particle
      type(c_ptr) :: bmc_trial_change
    end function

    subroutine bmc_trial_remove(trial, particle) bind(c)
      import
      type(c_ptr), value :: trial
      type(bmc_particle), intent(in) :: particle
    end subroutine

    subroutine bmc_trial_cancel(trial) bind(c)
      import
      type(c_ptr), value :: trial
    end subroutine

    function bmc_trial_draft(trial, edit) bind(c)
      import
      type(c_ptr), value :: trial
      integer(c_int32_t), value :: edit
      type(c_ptr) :: bmc_trial_draft
    end function

    function bmc_trial_count(trial) bind(c)
      import
      type(c_ptr), value :: trial
      integer(c_int32_t) :: bmc_trial_count
    end function

    function bmc_trial_before(trial, edit) bind(c)
      import
      type(c_ptr), value :: trial
      integer(c_int32_t), value :: edit
      type(c_ptr) :: bmc_trial_before
    end function

    function bmc_trial_after(trial, edit) bind(c)
      import
      type(c_ptr), value :: trial
      integer(c_int32_t), value :: edit
      type(c_ptr) :: bmc_trial_after
    end function

    function bmc_trial_find(trial, particle) bind(c)
      import
      type(c_ptr), value :: trial
      type(bmc_particle), intent(in) :: particle
      integer(c_int32_t) :: bmc_trial_find
    end function

    function bmc_trial_origin(trial) bind(c)
      import
      type(c_ptr), value :: trial
      type(c_ptr) :: bmc_trial_origin
    end function

    function bmc_trial_outcome(trial) bind(c)
      import
      type(c_ptr), value :: trial
      type(c_ptr) :: bmc_trial_outcome
    end function

    function bmc_view_store(view) bind(c)
      import
      type(c_ptr), value :: view
      type(c_ptr) :: bmc_view_store
    end function

    function bmc_view_count(view, species) bind(c)
      import
      type(c_ptr), value :: view
      integer(c_int32_t), value :: species
      integer(c_int64_t) :: bmc_view_count
    end function

    function bmc_view_pick(view, species, rng) bind(c)
      import
      type(c_ptr), value :: view
      integer(c_int32_t), value :: species
      type(c_ptr), value :: rng
      type(c_ptr) :: bmc_view_pick
    end function
  end interface

  ! ---- bmc/action.h ------------------------------------------------------------------------------

  type, bind(c) :: bmc_term_vtable
    integer(c_int64_t) :: size = 72
    type(c_ptr) :: name = c_null_ptr
    type(c_funptr) :: total = c_null_funptr
    type(c_funptr) :: propose = c_null_funptr
    type(c_funptr) :: accept = c_null_funptr
    type(c_funptr) :: reject = c_null_funptr
    type(c_funptr) :: reset = c_null_funptr
    type(c_funptr) :: persist = c_null_funptr
    type(c_funptr) :: destroy = c_null_funptr
  end type

  type, bind(c) :: bmc_field_vtable
    integer(c_int64_t) :: size = 32
    type(c_ptr) :: name = c_null_ptr
    type(c_funptr) :: action = c_null_funptr
    type(c_funptr) :: destroy = c_null_funptr
  end type

  type, bind(c) :: bmc_action_sum
    integer(c_int64_t) :: size = 40
    real(c_double) :: total = 0
    real(c_double) :: pair = 0
    real(c_double) :: tail = 0
    real(c_double) :: terms = 0
  end type

  interface
    function bmc_action_create(store, action, error) bind(c)
      import
      type(c_ptr), value :: store
      type(c_ptr), intent(inout) :: action
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_action_create
    end function

    subroutine bmc_action_destroy(action) bind(c)
      import
      type(c_ptr), value :: action
    end subroutine

    function bmc_action_add_potential(action, first, second, potential, error) bind(c)
      import
      type(c_ptr), value :: action
      integer(c_int32_t), value :: first
      integer(c_int32_t), value :: second
      type(c_ptr), value :: potential
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_action_add_potential
    end function

    function bmc_action_add_field(action, vtable, data, term, error) bind(c)
      import
      type(c_ptr), value :: action
      type(bmc_field_vtable), intent(in) :: vtable
      type(c_ptr), value :: data
      integer(c_int32_t), intent(inout), optional :: term
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_action_add_field
    end function

    function bmc_action_add_term(action, vtable, data, term, error) bind(c)
      import
      type(c_ptr), value :: action
      type(bmc_term_vtable), intent(in) :: vtable
      type(c_ptr), value :: data
      integer(c_int32_t), intent(inout), optional :: term
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_action_add_term
    end function

    function bmc_action_refresh(action, term, error) bind(c)
      import
      type(c_ptr), value :: action
      integer(c_int32_t), value :: term
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_action_refresh
    end function

    function bmc_action_set_max_neighbours(action, count, error) bind(c)
      import
      type(c_ptr), value :: action
      integer(c_int64_t), value :: count
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_action_set_max_neighbours
    end function

    function bmc_action_compute(action, sum, error) bind(c)
      import
      type(c_ptr), value :: action
      type(bmc_action_sum), intent(inout) :: sum
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_action_compute
    end function
  end interface

  abstract interface
    function bmc_term_total_callback(data, store, total, error) bind(c)
      import
      type(c_ptr), value :: data
      type(c_ptr), value :: store
      real(c_double), intent(inout) :: total
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_term_total_callback
    end function
  end interface

  abstract interface
    function bmc_term_propose_callback(data, trial, change, error) bind(c)
      import
      type(c_ptr), value :: data
      type(c_ptr), value :: trial
      real(c_double), intent(inout) :: change
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_term_propose_callback
    end function
  end interface

  abstract interface
    function bmc_term_accept_callback(data, trial, error) bind(c)
      import
      type(c_ptr), value :: data
      type(c_ptr), value :: trial
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_term_accept_callback
    end function
  end interface

  abstract interface
    function bmc_term_reject_callback(data, trial, error) bind(c)
      import
      type(c_ptr), value :: data
      type(c_ptr), value :: trial
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_term_reject_callback
    end function
  end interface

  abstract interface
    function bmc_term_reset_callback(data, store, error) bind(c)
      import
      type(c_ptr), value :: data
      type(c_ptr), value :: store
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_term_reset_callback
    end function
  end interface

  abstract interface
    function bmc_term_persist_callback(data, archive, error) bind(c)
      import
      type(c_ptr), value :: data
      type(c_ptr), value :: archive
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_term_persist_callback
    end function
  end interface

  abstract interface
    subroutine bmc_term_destroy_callback(data) bind(c)
      import
      type(c_ptr), value :: data
    end subroutine
  end interface

  abstract interface
    function bmc_field_action_callback(data, particle) bind(c)
      import
      type(c_ptr), value :: data
      type(bmc_particle), intent(in) :: particle
      real(c_double) :: bmc_field_action_callback
    end function
  end interface

  abstract interface
    subroutine bmc_field_destroy_callback(data) bind(c)
      import
      type(c_ptr), value :: data
    end subroutine
  end interface

  ! ---- bmc/region.h ------------------------------------------------------------------------------

  type, bind(c) :: bmc_region_vtable
    integer(c_int64_t) :: size = 120
    type(c_ptr) :: name = c_null_ptr
    integer(c_int32_t) :: dimension = 0
    integer(c_int32_t) :: draws_attributes = 0
    real(c_double) :: min_radius = 0
    real(c_double) :: max_radius = 0
    real(c_double) :: reach(BMC_MAX_DIMENSION) = 0
    real(c_double) :: volume = 0
    type(c_funptr) :: contains = c_null_funptr
    type(c_funptr) :: sample = c_null_funptr
    type(c_funptr) :: density = c_null_funptr
    type(c_funptr) :: validate = c_null_funptr
    type(c_funptr) :: destroy = c_null_funptr
  end type

  type, bind(c) :: bmc_region_info
    integer(c_int64_t) :: size = 40
    type(c_ptr) :: name = c_null_ptr
    integer(c_int32_t) :: dimension = 0
    integer(c_int32_t) :: draws_attributes = 0
    real(c_double) :: min_radius = 0
    real(c_double) :: max_radius = 0
  end type

  integer(c_int32_t), parameter :: BMC_SCALE_NONE = 0
  integer(c_int32_t), parameter :: BMC_SCALE_ARITHMETIC = 1
  integer(c_int32_t), parameter :: BMC_SCALE_GEOMETRIC = 2
  integer(c_int32_t), parameter :: BMC_SCALE_QUADRATIC = 3

  type, bind(c) :: bmc_shell_options
    integer(c_int64_t) :: size = 48
    real(c_double) :: min_radius = 0
    real(c_double) :: max_radius = 0
    integer(c_int64_t) :: spanned_axes = 0
    integer(c_int32_t) :: scale = 0
    integer(c_int32_t) :: size_attribute = 0
    real(c_double) :: max_size = 0
  end type

  interface
    function bmc_region_create(vtable, data, region, error) bind(c)
      import
      type(bmc_region_vtable), intent(in) :: vtable
      type(c_ptr), value :: data
      type(c_ptr), intent(inout) :: region
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_region_create
    end function

    function bmc_region_create_shell(dimension, min_radius, max_radius, region, error) bind(c)
      import
      integer(c_int32_t), value :: dimension
      real(c_double), value :: min_radius
      real(c_double), value :: max_radius
      type(c_ptr), intent(inout) :: region
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_region_create_shell
    end function

    function bmc_region_create_general_shell(store, options, region, error) bind(c)
      import
      type(c_ptr), value :: store
      type(bmc_shell_options), intent(in), optional :: options
      type(c_ptr), intent(inout) :: region
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_region_create_general_shell
    end function

    function bmc_region_create_boltzmann(dimension, potential, min_radius, max_radius, region, &
        error) bind(c)
      import
      integer(c_int32_t), value :: dimension
      type(c_ptr), value :: potential
      real(c_double), value :: min_radius
      real(c_double), value :: max_radius
      type(c_ptr), intent(inout) :: region
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_region_create_boltzmann
    end function

    subroutine bmc_region_destroy(region) bind(c)
      import
      type(c_ptr), value :: region
    end subroutine

    function bmc_region_describe(region, info, error) bind(c)
      import
      type(c_ptr), value :: region
      type(bmc_region_info), intent(inout) :: info
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_region_describe
    end function
  end interface

  abstract interface
    function bmc_region_contains_callback(data, anchor, particle, separation) bind(c)
      import
      type(c_ptr), value :: data
      type(bmc_particle), intent(in) :: anchor
      type(bmc_particle), intent(in) :: particle
      real(c_double), intent(in) :: separation(*)
      integer(c_int32_t) :: bmc_region_contains_callback
    end function
  end interface

  abstract interface
    function bmc_region_sample_callback(data, anchor, rng, particle, separation, error) &
        bind(c)
      import
      type(c_ptr), value :: data
      type(bmc_particle), intent(in) :: anchor
      type(c_ptr), value :: rng
      type(bmc_particle), intent(inout) :: particle
      real(c_double), intent(inout) :: separation(*)
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_region_sample_callback
    end function
  end interface

  abstract interface
    function bmc_region_density_callback(data, anchor, particle, separation) bind(c)
      import
      type(c_ptr), value :: data
      type(bmc_particle), intent(in) :: anchor
      type(bmc_particle), intent(in) :: particle
      real(c_double), intent(in) :: separation(*)
      real(c_double) :: bmc_region_density_callback
    end function
  end interface

  abstract interface
    function bmc_region_validate_callback(data, store, error) bind(c)
      import
      type(c_ptr), value :: data
      type(c_ptr), value :: store
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_region_validate_callback
    end function
  end interface

  abstract interface
    subroutine bmc_region_destroy_callback(data) bind(c)
      import
      type(c_ptr), value :: data
    end subroutine
  end interface

  ! ---- bmc/bonds.h -------------------------------------------------------------------------------

  interface
    function bmc_bonds_create(store, first, second, region, bonds, error) bind(c)
      import
      type(c_ptr), value :: store
      integer(c_int32_t), value :: first
      integer(c_int32_t), value :: second
      type(c_ptr), value :: region
      type(c_ptr), intent(inout) :: bonds
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_bonds_create
    end function

    subroutine bmc_bonds_destroy(bonds) bind(c)
      import
      type(c_ptr), value :: bonds
    end subroutine

    function bmc_store_graph_count(store) bind(c)
      import
      type(c_ptr), value :: store
      integer(c_int32_t) :: bmc_store_graph_count
    end function

    function bmc_store_graph(store, index) bind(c)
      import
      type(c_ptr), value :: store
      integer(c_int32_t), value :: index
      type(c_ptr) :: bmc_store_graph
    end function

    function bmc_store_view(store, view, error) bind(c)
      import
      type(c_ptr), value :: store
      type(c_ptr), intent(inout) :: view
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_store_view
    end function

    function bmc_bonds_store(bonds) bind(c)
      import
      type(c_ptr), value :: bonds
      type(c_ptr) :: bmc_bonds_store
    end function

    function bmc_bonds_region(bonds) bind(c)
      import
      type(c_ptr), value :: bonds
      type(c_ptr) :: bmc_bonds_region
    end function

    function bmc_bonds_species(bonds, end) bind(c)
      import
      type(c_ptr), value :: bonds
      integer(c_int32_t), value :: end
      integer(c_int32_t) :: bmc_bonds_species
    end function

    function bmc_bonds_get_pairs(bonds, capacity, ids, count, error) bind(c)
      import
      type(c_ptr), value :: bonds
      integer(c_int64_t), value :: capacity
      integer(bmc_id), intent(inout), optional :: ids(*)
      integer(c_int64_t), intent(inout), optional :: count
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_bonds_get_pairs
    end function

    function bmc_bonds_sample(bonds, anchor, rng, particle, error) bind(c)
      import
      type(c_ptr), value :: bonds
      type(bmc_particle), intent(in) :: anchor
      type(c_ptr), value :: rng
      type(bmc_particle), intent(inout) :: particle
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_bonds_sample
    end function

    function bmc_bonds_density(bonds, anchor, particle) bind(c)
      import
      type(c_ptr), value :: bonds
      type(bmc_particle), intent(in) :: anchor
      type(bmc_particle), intent(in) :: particle
      real(c_double) :: bmc_bonds_density
    end function

    function bmc_view_pair_count(view, bonds) bind(c)
      import
      type(c_ptr), value :: view
      type(c_ptr), value :: bonds
      integer(c_int64_t) :: bmc_view_pair_count
    end function

    function bmc_view_bonded_count(view, bonds, species) bind(c)
      import
      type(c_ptr), value :: view
      type(c_ptr), value :: bonds
      integer(c_int32_t), value :: species
      integer(c_int64_t) :: bmc_view_bonded_count
    end function

    function bmc_view_partner_count(view, bonds, particle) bind(c)
      import
      type(c_ptr), value :: view
      type(c_ptr), value :: bonds
      type(bmc_particle), intent(in) :: particle
      integer(c_int64_t) :: bmc_view_partner_count
    end function

    function bmc_view_are_bonded(view, bonds, first, second) bind(c)
      import
      type(c_ptr), value :: view
      type(c_ptr), value :: bonds
      type(bmc_particle), intent(in) :: first
      type(bmc_particle), intent(in) :: second
      integer(c_int32_t) :: bmc_view_are_bonded
    end function

    function bmc_view_partner(view, bonds, particle, index) bind(c)
      import
      type(c_ptr), value :: view
      type(c_ptr), value :: bonds
      type(bmc_particle), intent(in) :: particle
      integer(c_int64_t), value :: index
      type(c_ptr) :: bmc_view_partner
    end function

    function bmc_view_partner_density(view, bonds, particle) bind(c)
      import
      type(c_ptr), value :: view
      type(c_ptr), value :: bonds
      type(bmc_particle), intent(in) :: particle
      real(c_double) :: bmc_view_partner_density
    end function

    function bmc_view_pick_bonded(view, bonds, species, rng) bind(c)
      import
      type(c_ptr), value :: view
      type(c_ptr), value :: bonds
      integer(c_int32_t), value :: species
      type(c_ptr), value :: rng
      type(c_ptr) :: bmc_view_pick_bonded
    end function

    function bmc_view_pick_pair(view, bonds, rng, pair) bind(c)
      import
      type(c_ptr), value :: view
      type(c_ptr), value :: bonds
      type(c_ptr), value :: rng
      type(c_ptr), intent(inout) :: pair(*)
      integer(c_int32_t) :: bmc_view_pick_pair
    end function
  end interface

  ! ---- bmc/registry.h ----------------------------------------------------------------------------

  integer(c_int32_t), parameter :: BMC_KIND_KEEPS_POSITIONS = 1
  integer(c_int32_t), parameter :: BMC_KIND_DRAWS_ATTRIBUTES = 2
  integer(c_int32_t), parameter :: BMC_KIND_RIGID = 4
  integer(c_int32_t), parameter :: BMC_KIND_ALONE = 8
  integer(c_int32_t), parameter :: BMC_KIND_CUSTOM = 65536

  type, bind(c) :: bmc_route_vtable
    integer(c_int64_t) :: size = 80
    type(c_ptr) :: name = c_null_ptr
    integer(c_int32_t) :: removes = 0
    integer(c_int32_t) :: inserts = 0
    integer(c_int32_t) :: changes = 0
    integer(c_int32_t) :: kind = 0
    type(c_funptr) :: propose = c_null_funptr
    type(c_funptr) :: density = c_null_funptr
    type(c_funptr) :: set_scale = c_null_funptr
    real(c_double) :: max_scale = 0
    type(c_funptr) :: persist = c_null_funptr
    type(c_funptr) :: destroy = c_null_funptr
  end type

  type, bind(c) :: bmc_move_info
    integer(c_int64_t) :: size = 32
    type(c_ptr) :: name = c_null_ptr
    real(c_double) :: share = 0
    integer(c_int32_t) :: route_count = 0
    integer(c_int32_t) :: lifted = 0
  end type

  type, bind(c) :: bmc_route_info
    integer(c_int64_t) :: size = 32
    type(c_ptr) :: name = c_null_ptr
    real(c_double) :: share = 0
    real(c_double) :: scale = 0
  end type

  interface
    function bmc_registry_create(store, registry, error) bind(c)
      import
      type(c_ptr), value :: store
      type(c_ptr), intent(inout) :: registry
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_registry_create
    end function

    subroutine bmc_registry_destroy(registry) bind(c)
      import
      type(c_ptr), value :: registry
    end subroutine

    function bmc_registry_add_move(registry, name, weight, move, error) bind(c)
      import
      type(c_ptr), value :: registry
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), value :: weight
      integer(c_int32_t), intent(inout), optional :: move
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_registry_add_move
    end function

    function bmc_registry_add_route(registry, move, weight, vtable, data, error) bind(c)
      import
      type(c_ptr), value :: registry
      integer(c_int32_t), value :: move
      real(c_double), value :: weight
      type(bmc_route_vtable), intent(in) :: vtable
      type(c_ptr), value :: data
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_registry_add_route
    end function

    function bmc_registry_lift(registry, move, error) bind(c)
      import
      type(c_ptr), value :: registry
      integer(c_int32_t), value :: move
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_registry_lift
    end function

    function bmc_registry_store(registry) bind(c)
      import
      type(c_ptr), value :: registry
      type(c_ptr) :: bmc_registry_store
    end function

    function bmc_registry_move_count(registry) bind(c)
      import
      type(c_ptr), value :: registry
      integer(c_int32_t) :: bmc_registry_move_count
    end function

    function bmc_registry_describe_move(registry, move, info, error) bind(c)
      import
      type(c_ptr), value :: registry
      integer(c_int32_t), value :: move
      type(bmc_move_info), intent(inout) :: info
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_registry_describe_move
    end function

    function bmc_registry_describe_route(registry, move, route, info, error) bind(c)
      import
      type(c_ptr), value :: registry
      integer(c_int32_t), value :: move
      integer(c_int32_t), value :: route
      type(bmc_route_info), intent(inout) :: info
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_registry_describe_route
    end function
  end interface

  abstract interface
    function bmc_route_propose_callback(data, view, rng, trial, error) bind(c)
      import
      type(c_ptr), value :: data
      type(c_ptr), value :: view
      type(c_ptr), value :: rng
      type(c_ptr), value :: trial
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_route_propose_callback
    end function
  end interface

  abstract interface
    function bmc_route_density_callback(data, view, trial) bind(c)
      import
      type(c_ptr), value :: data
      type(c_ptr), value :: view
      type(c_ptr), value :: trial
      real(c_double) :: bmc_route_density_callback
    end function
  end interface

  abstract interface
    subroutine bmc_route_set_scale_callback(data, scale) bind(c)
      import
      type(c_ptr), value :: data
      real(c_double), value :: scale
    end subroutine
  end interface

  abstract interface
    function bmc_route_persist_callback(data, archive, error) bind(c)
      import
      type(c_ptr), value :: data
      type(c_ptr), value :: archive
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_route_persist_callback
    end function
  end interface

  abstract interface
    subroutine bmc_route_destroy_callback(data) bind(c)
      import
      type(c_ptr), value :: data
    end subroutine
  end interface

  ! ---- bmc/series.h ------------------------------------------------------------------------------

  type, bind(c) :: bmc_estimate
    integer(c_int64_t) :: size = 64
    real(c_double) :: mean = 0
    real(c_double) :: error = 0
    real(c_double) :: tau = 0
    real(c_double) :: tau_error = 0
    real(c_double) :: variance = 0
    integer(c_int64_t) :: count = 0
    integer(c_int64_t) :: reliable = 0
  end type

  interface
    function bmc_series_create(columns, series, error) bind(c)
      import
      integer(c_int32_t), value :: columns
      type(c_ptr), intent(inout) :: series
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_series_create
    end function

    subroutine bmc_series_destroy(series) bind(c)
      import
      type(c_ptr), value :: series
    end subroutine

    function bmc_series_add(series, rows, values, error) bind(c)
      import
      type(c_ptr), value :: series
      integer(c_int64_t), value :: rows
      real(c_double), intent(in) :: values(*)
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_series_add
    end function

    subroutine bmc_series_clear(series) bind(c)
      import
      type(c_ptr), value :: series
    end subroutine

    function bmc_series_column_count(series) bind(c)
      import
      type(c_ptr), value :: series
      integer(c_int32_t) :: bmc_series_column_count
    end function

    function bmc_series_row_count(series) bind(c)
      import
      type(c_ptr), value :: series
      integer(c_int64_t) :: bmc_series_row_count
    end function

    function bmc_series_estimate(series, column, estimate, error) bind(c)
      import
      type(c_ptr), value :: series
      integer(c_int32_t), value :: column
      type(bmc_estimate), intent(inout) :: estimate
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_series_estimate
    end function

    function bmc_series_ratio(series, numerator, denominator, estimate, error) bind(c)
      import
      type(c_ptr), value :: series
      integer(c_int32_t), value :: numerator
      integer(c_int32_t), value :: denominator
      type(bmc_estimate), intent(inout) :: estimate
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_series_ratio
    end function

    function bmc_series_pooled_estimate(count, series, column, estimate, error) bind(c)
      import
      integer(c_int32_t), value :: count
      type(c_ptr), intent(in) :: series(*)
      integer(c_int32_t), value :: column
      type(bmc_estimate), intent(inout) :: estimate
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_series_pooled_estimate
    end function

    function bmc_series_pooled_ratio(count, series, numerator, denominator, estimate, error) &
        bind(c)
      import
      integer(c_int32_t), value :: count
      type(c_ptr), intent(in) :: series(*)
      integer(c_int32_t), value :: numerator
      integer(c_int32_t), value :: denominator
      type(bmc_estimate), intent(inout) :: estimate
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_series_pooled_ratio
    end function

    function bmc_series_r_hat(count, series, column, r_hat, error) bind(c)
      import
      integer(c_int32_t), value :: count
      type(c_ptr), intent(in) :: series(*)
      integer(c_int32_t), value :: column
      real(c_double), intent(inout) :: r_hat
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_series_r_hat
    end function

    function bmc_series_persist(series, archive, error) bind(c)
      import
      type(c_ptr), value :: series
      type(c_ptr), value :: archive
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_series_persist
    end function
  end interface

  ! ---- bmc/sampler.h -----------------------------------------------------------------------------

  integer(c_int32_t), parameter :: BMC_FREEZE_STEPS = 1
  integer(c_int32_t), parameter :: BMC_FREEZE_ROUTE_WEIGHTS = 2
  integer(c_int32_t), parameter :: BMC_FREEZE_MOVE_WEIGHTS = 4

  type, bind(c) :: bmc_sampler_options
    integer(c_int64_t) :: size = 32
    integer(c_int64_t) :: freeze = 0
    integer(c_int64_t) :: measure_every = 0
    integer(c_int64_t) :: verify_every = 0
  end type

  integer(c_int32_t), parameter :: BMC_OBSERVABLE_N = 0
  integer(c_int32_t), parameter :: BMC_OBSERVABLE_Q2 = 1
  integer(c_int32_t), parameter :: BMC_OBSERVABLE_PAIRS = 2
  integer(c_int32_t), parameter :: BMC_OBSERVABLE_ACTION = 3

  type, bind(c) :: bmc_observable_vtable
    integer(c_int64_t) :: size = 32
    type(c_ptr) :: name = c_null_ptr
    type(c_funptr) :: measure = c_null_funptr
    type(c_funptr) :: destroy = c_null_funptr
  end type

  type, bind(c) :: bmc_observer_vtable
    integer(c_int64_t) :: size = 48
    type(c_ptr) :: name = c_null_ptr
    integer(c_int64_t) :: every = 0
    type(c_funptr) :: observe = c_null_funptr
    type(c_funptr) :: persist = c_null_funptr
    type(c_funptr) :: destroy = c_null_funptr
  end type

  type, bind(c) :: bmc_step
    integer(c_int64_t) :: size = 56
    integer(c_int32_t) :: move = 0
    integer(c_int32_t) :: route = 0
    integer(c_int32_t) :: edits = 0
    integer(c_int32_t) :: accepted = 0
    real(c_double) :: action_change = 0
    real(c_double) :: forward = 0
    real(c_double) :: reverse = 0
    real(c_double) :: log_ratio = 0
  end type

  type, bind(c) :: bmc_counts
    integer(c_int64_t) :: size = 32
    integer(c_int64_t) :: trials = 0
    integer(c_int64_t) :: accepted = 0
    integer(c_int64_t) :: empty = 0
  end type

  interface
    function bmc_sampler_create(action, registry, rng, options, sampler, error) bind(c)
      import
      type(c_ptr), value :: action
      type(c_ptr), value :: registry
      type(c_ptr), value :: rng
      type(bmc_sampler_options), intent(in), optional :: options
      type(c_ptr), intent(inout) :: sampler
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_sampler_create
    end function

    subroutine bmc_sampler_destroy(sampler) bind(c)
      import
      type(c_ptr), value :: sampler
    end subroutine

    function bmc_sampler_store(sampler) bind(c)
      import
      type(c_ptr), value :: sampler
      type(c_ptr) :: bmc_sampler_store
    end function

    function bmc_sampler_action(sampler) bind(c)
      import
      type(c_ptr), value :: sampler
      type(c_ptr) :: bmc_sampler_action
    end function

    function bmc_sampler_registry(sampler) bind(c)
      import
      type(c_ptr), value :: sampler
      type(c_ptr) :: bmc_sampler_registry
    end function

    function bmc_sampler_rng(sampler) bind(c)
      import
      type(c_ptr), value :: sampler
      type(c_ptr) :: bmc_sampler_rng
    end function

    function bmc_sampler_start_hot(sampler, counts, error) bind(c)
      import
      type(c_ptr), value :: sampler
      integer(c_int64_t), intent(in), optional :: counts(*)
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_sampler_start_hot
    end function

    function bmc_sampler_start_cold(sampler, bonds, pairs, error) bind(c)
      import
      type(c_ptr), value :: sampler
      type(c_ptr), value :: bonds
      integer(c_int64_t), value :: pairs
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_sampler_start_cold
    end function

    function bmc_sampler_warm_up(sampler, trials, error) bind(c)
      import
      type(c_ptr), value :: sampler
      integer(c_int64_t), value :: trials
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_sampler_warm_up
    end function

    function bmc_sampler_run(sampler, trials, error) bind(c)
      import
      type(c_ptr), value :: sampler
      integer(c_int64_t), value :: trials
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_sampler_run
    end function

    function bmc_sampler_step(sampler, step, error) bind(c)
      import
      type(c_ptr), value :: sampler
      type(bmc_step), intent(inout), optional :: step
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_sampler_step
    end function

    function bmc_sampler_propose(sampler, move, route, step, error) bind(c)
      import
      type(c_ptr), value :: sampler
      integer(c_int32_t), value :: move
      integer(c_int32_t), value :: route
      type(bmc_step), intent(inout) :: step
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_sampler_propose
    end function

    function bmc_sampler_trial(sampler) bind(c)
      import
      type(c_ptr), value :: sampler
      type(c_ptr) :: bmc_sampler_trial
    end function

    function bmc_sampler_settle(sampler, accept, error) bind(c)
      import
      type(c_ptr), value :: sampler
      integer(c_int32_t), value :: accept
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_sampler_settle
    end function

    function bmc_sampler_verify(sampler, error) bind(c)
      import
      type(c_ptr), value :: sampler
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_sampler_verify
    end function

    function bmc_sampler_add_observable(sampler, vtable, data, observable, error) bind(c)
      import
      type(c_ptr), value :: sampler
      type(bmc_observable_vtable), intent(in) :: vtable
      type(c_ptr), value :: data
      integer(c_int32_t), intent(inout), optional :: observable
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_sampler_add_observable
    end function

    function bmc_sampler_add_observer(sampler, vtable, data, error) bind(c)
      import
      type(c_ptr), value :: sampler
      type(bmc_observer_vtable), intent(in) :: vtable
      type(c_ptr), value :: data
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_sampler_add_observer
    end function

    function bmc_sampler_observable_count(sampler) bind(c)
      import
      type(c_ptr), value :: sampler
      integer(c_int32_t) :: bmc_sampler_observable_count
    end function

    function bmc_sampler_observable_name(sampler, observable) bind(c)
      import
      type(c_ptr), value :: sampler
      integer(c_int32_t), value :: observable
      type(c_ptr) :: bmc_sampler_observable_name
    end function

    function bmc_sampler_measure(sampler, observable, value, error) bind(c)
      import
      type(c_ptr), value :: sampler
      integer(c_int32_t), value :: observable
      real(c_double), intent(inout) :: value
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_sampler_measure
    end function

    function bmc_sampler_estimate(sampler, observable, estimate, error) bind(c)
      import
      type(c_ptr), value :: sampler
      integer(c_int32_t), value :: observable
      type(bmc_estimate), intent(inout) :: estimate
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_sampler_estimate
    end function

    function bmc_sampler_ratio(sampler, numerator, denominator, estimate, error) bind(c)
      import
      type(c_ptr), value :: sampler
      integer(c_int32_t), value :: numerator
      integer(c_int32_t), value :: denominator
      type(bmc_estimate), intent(inout) :: estimate
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_sampler_ratio
    end function

    function bmc_sampler_series(sampler) bind(c)
      import
      type(c_ptr), value :: sampler
      type(c_ptr) :: bmc_sampler_series
    end function

    function bmc_sampler_counts(sampler, move, route, counts, error) bind(c)
      import
      type(c_ptr), value :: sampler
      integer(c_int32_t), value :: move
      integer(c_int32_t), value :: route
      type(bmc_counts), intent(inout) :: counts
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_sampler_counts
    end function

    function bmc_sampler_warm_up_trials(sampler) bind(c)
      import
      type(c_ptr), value :: sampler
      integer(c_int64_t) :: bmc_sampler_warm_up_trials
    end function

    function bmc_sampler_trials(sampler) bind(c)
      import
      type(c_ptr), value :: sampler
      integer(c_int64_t) :: bmc_sampler_trials
    end function

    function bmc_sampler_clear(sampler, error) bind(c)
      import
      type(c_ptr), value :: sampler
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_sampler_clear
    end function
  end interface

  abstract interface
    function bmc_observable_measure_callback(data, view) bind(c)
      import
      type(c_ptr), value :: data
      type(c_ptr), value :: view
      real(c_double) :: bmc_observable_measure_callback
    end function
  end interface

  abstract interface
    subroutine bmc_observable_destroy_callback(data) bind(c)
      import
      type(c_ptr), value :: data
    end subroutine
  end interface

  abstract interface
    function bmc_observer_observe_callback(data, sampler, error) bind(c)
      import
      type(c_ptr), value :: data
      type(c_ptr), value :: sampler
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_observer_observe_callback
    end function
  end interface

  abstract interface
    function bmc_observer_persist_callback(data, archive, error) bind(c)
      import
      type(c_ptr), value :: data
      type(c_ptr), value :: archive
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_observer_persist_callback
    end function
  end interface

  abstract interface
    subroutine bmc_observer_destroy_callback(data) bind(c)
      import
      type(c_ptr), value :: data
    end subroutine
  end interface

  ! ---- bmc/checkpoint.h --------------------------------------------------------------------------

  integer(c_int32_t), parameter :: BMC_SAVE_NO_OVERWRITE = 1
  integer(c_int32_t), parameter :: BMC_LOAD_ACTIVITIES = 2

  type, bind(c) :: bmc_state_vtable
    integer(c_int64_t) :: size = 32
    type(c_ptr) :: name = c_null_ptr
    type(c_funptr) :: persist = c_null_funptr
    type(c_funptr) :: destroy = c_null_funptr
  end type

  interface
    function bmc_sampler_add_state(sampler, vtable, data, error) bind(c)
      import
      type(c_ptr), value :: sampler
      type(bmc_state_vtable), intent(in) :: vtable
      type(c_ptr), value :: data
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_sampler_add_state
    end function

    function bmc_sampler_save(sampler, path, flags, error) bind(c)
      import
      type(c_ptr), value :: sampler
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int32_t), value :: flags
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_sampler_save
    end function

    function bmc_sampler_load(sampler, path, flags, error) bind(c)
      import
      type(c_ptr), value :: sampler
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int32_t), value :: flags
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_sampler_load
    end function

    function bmc_sampler_save_memory(sampler, capacity, bytes, length, error) bind(c)
      import
      type(c_ptr), value :: sampler
      integer(c_int64_t), value :: capacity
      type(c_ptr), value :: bytes
      integer(c_int64_t), intent(inout), optional :: length
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_sampler_save_memory
    end function

    function bmc_sampler_load_memory(sampler, length, bytes, flags, error) bind(c)
      import
      type(c_ptr), value :: sampler
      integer(c_int64_t), value :: length
      type(c_ptr), value :: bytes
      integer(c_int32_t), value :: flags
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_sampler_load_memory
    end function
  end interface

  abstract interface
    function bmc_state_persist_callback(data, archive, error) bind(c)
      import
      type(c_ptr), value :: data
      type(c_ptr), value :: archive
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_state_persist_callback
    end function
  end interface

  abstract interface
    subroutine bmc_state_destroy_callback(data) bind(c)
      import
      type(c_ptr), value :: data
    end subroutine
  end interface

  ! ---- bmc/chains.h ------------------------------------------------------------------------------

  type, bind(c) :: bmc_chains_options
    integer(c_int64_t) :: size = 16
    integer(c_int32_t) :: threads = 0
    integer(c_int32_t) :: first = 0
  end type

  interface
    function bmc_chains_create(count, samplers, options, chains, error) bind(c)
      import
      integer(c_int32_t), value :: count
      type(c_ptr), intent(in) :: samplers(*)
      type(bmc_chains_options), intent(in), optional :: options
      type(c_ptr), intent(inout) :: chains
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_chains_create
    end function

    function bmc_chains_build(count, builder, data, options, chains, error) bind(c)
      import
      integer(c_int32_t), value :: count
      type(c_funptr), value :: builder
      type(c_ptr), value :: data
      type(bmc_chains_options), intent(in), optional :: options
      type(c_ptr), intent(inout) :: chains
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_chains_build
    end function

    subroutine bmc_chains_destroy(chains) bind(c)
      import
      type(c_ptr), value :: chains
    end subroutine

    function bmc_chains_count(chains) bind(c)
      import
      type(c_ptr), value :: chains
      integer(c_int32_t) :: bmc_chains_count
    end function

    function bmc_chains_sampler(chains, chain) bind(c)
      import
      type(c_ptr), value :: chains
      integer(c_int32_t), value :: chain
      type(c_ptr) :: bmc_chains_sampler
    end function

    function bmc_chains_warm_up(chains, trials, error) bind(c)
      import
      type(c_ptr), value :: chains
      integer(c_int64_t), value :: trials
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_chains_warm_up
    end function

    function bmc_chains_run(chains, trials, error) bind(c)
      import
      type(c_ptr), value :: chains
      integer(c_int64_t), value :: trials
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_chains_run
    end function

    function bmc_chains_ended_by(chains) bind(c)
      import
      type(c_ptr), value :: chains
      integer(c_int32_t) :: bmc_chains_ended_by
    end function

    function bmc_chains_warm_up_trials(chains) bind(c)
      import
      type(c_ptr), value :: chains
      integer(c_int64_t) :: bmc_chains_warm_up_trials
    end function

    function bmc_chains_trials(chains) bind(c)
      import
      type(c_ptr), value :: chains
      integer(c_int64_t) :: bmc_chains_trials
    end function

    function bmc_chains_estimate(chains, observable, estimate, error) bind(c)
      import
      type(c_ptr), value :: chains
      integer(c_int32_t), value :: observable
      type(bmc_estimate), intent(inout) :: estimate
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_chains_estimate
    end function

    function bmc_chains_ratio(chains, numerator, denominator, estimate, error) bind(c)
      import
      type(c_ptr), value :: chains
      integer(c_int32_t), value :: numerator
      integer(c_int32_t), value :: denominator
      type(bmc_estimate), intent(inout) :: estimate
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_chains_ratio
    end function

    function bmc_chains_r_hat(chains, observable, r_hat, error) bind(c)
      import
      type(c_ptr), value :: chains
      integer(c_int32_t), value :: observable
      real(c_double), intent(inout) :: r_hat
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_chains_r_hat
    end function

    function bmc_chains_save(chains, path, flags, error) bind(c)
      import
      type(c_ptr), value :: chains
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int32_t), value :: flags
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_chains_save
    end function

    function bmc_chains_load(chains, path, flags, error) bind(c)
      import
      type(c_ptr), value :: chains
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int32_t), value :: flags
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_chains_load
    end function

    function bmc_chains_save_memory(chains, capacity, bytes, length, error) bind(c)
      import
      type(c_ptr), value :: chains
      integer(c_int64_t), value :: capacity
      type(c_ptr), value :: bytes
      integer(c_int64_t), intent(inout) :: length
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_chains_save_memory
    end function

    function bmc_chains_load_memory(chains, length, bytes, flags, error) bind(c)
      import
      type(c_ptr), value :: chains
      integer(c_int64_t), value :: length
      type(c_ptr), value :: bytes
      integer(c_int32_t), value :: flags
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_chains_load_memory
    end function
  end interface

  abstract interface
    function bmc_chain_builder_callback(data, chain, sampler, error) bind(c)
      import
      type(c_ptr), value :: data
      integer(c_int32_t), value :: chain
      type(c_ptr), intent(inout) :: sampler
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_chain_builder_callback
    end function
  end interface

  ! ---- bmc/check.h -------------------------------------------------------------------------------

  type, bind(c) :: bmc_check_options
    integer(c_int64_t) :: size = 24
    integer(c_int64_t) :: seed = 0
    real(c_double) :: effort = 0
  end type

  integer(c_int32_t), parameter :: BMC_VERDICT_FAULT = 0
  integer(c_int32_t), parameter :: BMC_VERDICT_UNCHECKED = 1
  integer(c_int32_t), parameter :: BMC_VERDICT_NOTE = 2
  integer(c_int32_t), parameter :: BMC_VERDICT_PASSED = 3

  integer(c_int32_t), parameter :: BMC_SUBJECT_PRIOR = 0
  integer(c_int32_t), parameter :: BMC_SUBJECT_REGION = 1
  integer(c_int32_t), parameter :: BMC_SUBJECT_POTENTIAL = 2
  integer(c_int32_t), parameter :: BMC_SUBJECT_FIELD = 3
  integer(c_int32_t), parameter :: BMC_SUBJECT_TERM = 4
  integer(c_int32_t), parameter :: BMC_SUBJECT_ROUTE = 5
  integer(c_int32_t), parameter :: BMC_SUBJECT_MOVE = 6
  integer(c_int32_t), parameter :: BMC_SUBJECT_REGISTRY = 7

  integer(c_int32_t), parameter :: BMC_PROPERTY_CALLBACK = 0
  integer(c_int32_t), parameter :: BMC_PROPERTY_DENSITY = 1
  integer(c_int32_t), parameter :: BMC_PROPERTY_WAY_BACK = 2
  integer(c_int32_t), parameter :: BMC_PROPERTY_BALANCE = 3
  integer(c_int32_t), parameter :: BMC_PROPERTY_VIEW = 4
  integer(c_int32_t), parameter :: BMC_PROPERTY_KIND = 5
  integer(c_int32_t), parameter :: BMC_PROPERTY_RANGE = 6
  integer(c_int32_t), parameter :: BMC_PROPERTY_SYMMETRY = 7
  integer(c_int32_t), parameter :: BMC_PROPERTY_BATCH = 8
  integer(c_int32_t), parameter :: BMC_PROPERTY_TOTAL = 9
  integer(c_int32_t), parameter :: BMC_PROPERTY_ROLLBACK = 10
  integer(c_int32_t), parameter :: BMC_PROPERTY_ERGODICITY = 11
  integer(c_int32_t), parameter :: BMC_PROPERTY_COVERAGE = 12

  type, bind(c) :: bmc_finding
    integer(c_int64_t) :: size = 56
    integer(c_int32_t) :: verdict = 0
    integer(c_int32_t) :: subject = 0
    integer(c_int64_t) :: property = 0
    integer(c_int32_t) :: move = 0
    integer(c_int32_t) :: route = 0
    type(c_ptr) :: culprit = c_null_ptr
    type(c_ptr) :: message = c_null_ptr
    real(c_double) :: resolution = 0
  end type

  interface
    function bmc_check(action, registry, options, report, error) bind(c)
      import
      type(c_ptr), value :: action
      type(c_ptr), value :: registry
      type(bmc_check_options), intent(in), optional :: options
      type(c_ptr), intent(inout) :: report
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_check
    end function

    subroutine bmc_report_destroy(report) bind(c)
      import
      type(c_ptr), value :: report
    end subroutine

    function bmc_report_count(report, verdict) bind(c)
      import
      type(c_ptr), value :: report
      integer(c_int32_t), value :: verdict
      integer(c_int32_t) :: bmc_report_count
    end function

    function bmc_report_describe_finding(report, index, finding, error) bind(c)
      import
      type(c_ptr), value :: report
      integer(c_int32_t), value :: index
      type(bmc_finding), intent(inout) :: finding
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_report_describe_finding
    end function

    function bmc_report_text(report) bind(c)
      import
      type(c_ptr), value :: report
      type(c_ptr) :: bmc_report_text
    end function
  end interface

  ! ---- bmc/histogram.h ---------------------------------------------------------------------------

  type, bind(c) :: bmc_histogram_info
    integer(c_int64_t) :: size = 48
    real(c_double) :: origin = 0
    real(c_double) :: width = 0
    integer(c_int64_t) :: first_bin = 0
    integer(c_int64_t) :: end_bin = 0
    integer(c_int64_t) :: count = 0
  end type

  interface
    function bmc_histogram_create(origin, width, histogram, error) bind(c)
      import
      real(c_double), value :: origin
      real(c_double), value :: width
      type(c_ptr), intent(inout) :: histogram
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_histogram_create
    end function

    function bmc_histogram_create_number(store, species, histogram, error) bind(c)
      import
      type(c_ptr), value :: store
      integer(c_int32_t), value :: species
      type(c_ptr), intent(inout) :: histogram
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_histogram_create_number
    end function

    function bmc_histogram_create_charge(store, width, histogram, error) bind(c)
      import
      type(c_ptr), value :: store
      real(c_double), value :: width
      type(c_ptr), intent(inout) :: histogram
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_histogram_create_charge
    end function

    function bmc_histogram_create_clusters(bonds, histogram, error) bind(c)
      import
      type(c_ptr), value :: bonds
      type(c_ptr), intent(inout) :: histogram
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_histogram_create_clusters
    end function

    function bmc_histogram_create_pair_correlation(store, first, second, max_radius, bins, &
        histogram, error) bind(c)
      import
      type(c_ptr), value :: store
      integer(c_int32_t), value :: first
      integer(c_int32_t), value :: second
      real(c_double), value :: max_radius
      integer(c_int32_t), value :: bins
      type(c_ptr), intent(inout) :: histogram
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_histogram_create_pair_correlation
    end function

    subroutine bmc_histogram_destroy(histogram) bind(c)
      import
      type(c_ptr), value :: histogram
    end subroutine

    function bmc_histogram_add(histogram, count, values, error) bind(c)
      import
      type(c_ptr), value :: histogram
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: values(*)
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_histogram_add
    end function

    function bmc_histogram_measure(histogram, error) bind(c)
      import
      type(c_ptr), value :: histogram
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_histogram_measure
    end function

    function bmc_sampler_add_histogram(sampler, histogram, every, error) bind(c)
      import
      type(c_ptr), value :: sampler
      type(c_ptr), value :: histogram
      integer(c_int64_t), value :: every
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_sampler_add_histogram
    end function

    subroutine bmc_histogram_clear(histogram) bind(c)
      import
      type(c_ptr), value :: histogram
    end subroutine

    function bmc_histogram_describe(histogram, info, error) bind(c)
      import
      type(c_ptr), value :: histogram
      type(bmc_histogram_info), intent(inout) :: info
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_histogram_describe
    end function

    function bmc_histogram_estimate(histogram, bin, estimate, error) bind(c)
      import
      type(c_ptr), value :: histogram
      integer(c_int64_t), value :: bin
      type(bmc_estimate), intent(inout) :: estimate
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_histogram_estimate
    end function

    function bmc_histogram_pooled_estimate(count, histograms, bin, estimate, error) bind(c)
      import
      integer(c_int32_t), value :: count
      type(c_ptr), intent(in) :: histograms(*)
      integer(c_int64_t), value :: bin
      type(bmc_estimate), intent(inout) :: estimate
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_histogram_pooled_estimate
    end function

    function bmc_histogram_persist(histogram, archive, error) bind(c)
      import
      type(c_ptr), value :: histogram
      type(c_ptr), value :: archive
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_histogram_persist
    end function
  end interface

  ! ---- bmc/history.h -----------------------------------------------------------------------------

  interface
    function bmc_history_estimate(count, values, stride, estimate, error) bind(c)
      import
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: stride
      type(bmc_estimate), intent(inout) :: estimate
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_history_estimate
    end function

    function bmc_history_ratio(count, numerators, denominators, stride, estimate, error) &
        bind(c)
      import
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: numerators(*)
      real(c_double), intent(in) :: denominators(*)
      integer(c_int64_t), value :: stride
      type(bmc_estimate), intent(inout) :: estimate
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_history_ratio
    end function

    function bmc_history_warm_up_rows(count, values, stride, rows, error) bind(c)
      import
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: stride
      integer(c_int64_t), intent(inout) :: rows
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_history_warm_up_rows
    end function
  end interface

  ! ---- bmc/moves.h -------------------------------------------------------------------------------

  interface
    function bmc_registry_add_shift(registry, weight, species, step, move, error) bind(c)
      import
      type(c_ptr), value :: registry
      real(c_double), value :: weight
      integer(c_int32_t), value :: species
      real(c_double), value :: step
      integer(c_int32_t), intent(inout), optional :: move
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_registry_add_shift
    end function

    function bmc_registry_add_perturbation(registry, weight, species, step, move, error) &
        bind(c)
      import
      type(c_ptr), value :: registry
      real(c_double), value :: weight
      integer(c_int32_t), value :: species
      real(c_double), value :: step
      integer(c_int32_t), intent(inout), optional :: move
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_registry_add_perturbation
    end function

    function bmc_registry_add_exchange(registry, weight, species, bonds, bias, move, error) &
        bind(c)
      import
      type(c_ptr), value :: registry
      real(c_double), value :: weight
      integer(c_int32_t), value :: species
      type(c_ptr), value :: bonds
      real(c_double), value :: bias
      integer(c_int32_t), intent(inout), optional :: move
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_registry_add_exchange
    end function

    function bmc_registry_add_ub(registry, weight, species, bonds, move, error) bind(c)
      import
      type(c_ptr), value :: registry
      real(c_double), value :: weight
      integer(c_int32_t), value :: species
      type(c_ptr), value :: bonds
      integer(c_int32_t), intent(inout), optional :: move
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_registry_add_ub
    end function

    function bmc_registry_add_avb(registry, weight, species, bonds, move, error) bind(c)
      import
      type(c_ptr), value :: registry
      real(c_double), value :: weight
      integer(c_int32_t), value :: species
      type(c_ptr), value :: bonds
      integer(c_int32_t), intent(inout), optional :: move
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_registry_add_avb
    end function

    function bmc_registry_add_avb_transfer(registry, weight, species, bonds, move, error) &
        bind(c)
      import
      type(c_ptr), value :: registry
      real(c_double), value :: weight
      integer(c_int32_t), value :: species
      type(c_ptr), value :: bonds
      integer(c_int32_t), intent(inout), optional :: move
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_registry_add_avb_transfer
    end function

    function bmc_registry_add_pair_shift(registry, weight, bonds, step, move, error) bind(c)
      import
      type(c_ptr), value :: registry
      real(c_double), value :: weight
      type(c_ptr), value :: bonds
      real(c_double), value :: step
      integer(c_int32_t), intent(inout), optional :: move
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_registry_add_pair_shift
    end function

    function bmc_registry_add_internal_shift(registry, weight, bonds, step, move, error) &
        bind(c)
      import
      type(c_ptr), value :: registry
      real(c_double), value :: weight
      type(c_ptr), value :: bonds
      real(c_double), value :: step
      integer(c_int32_t), intent(inout), optional :: move
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_registry_add_internal_shift
    end function

    function bmc_registry_add_pair_exchange(registry, weight, bonds, bias, move, error) &
        bind(c)
      import
      type(c_ptr), value :: registry
      real(c_double), value :: weight
      type(c_ptr), value :: bonds
      real(c_double), value :: bias
      integer(c_int32_t), intent(inout), optional :: move
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_registry_add_pair_exchange
    end function

    function bmc_registry_add_cluster_shift(registry, weight, bonds, step, move, error) &
        bind(c)
      import
      type(c_ptr), value :: registry
      real(c_double), value :: weight
      type(c_ptr), value :: bonds
      real(c_double), value :: step
      integer(c_int32_t), intent(inout), optional :: move
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_registry_add_cluster_shift
    end function

    function bmc_registry_add_swap(registry, weight, first, second, move, error) bind(c)
      import
      type(c_ptr), value :: registry
      real(c_double), value :: weight
      integer(c_int32_t), value :: first
      integer(c_int32_t), value :: second
      integer(c_int32_t), intent(inout), optional :: move
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_registry_add_swap
    end function
  end interface

  ! ---- bmc/parts.h -------------------------------------------------------------------------------

  type, bind(c) :: bmc_pick_vtable
    integer(c_int64_t) :: size = 48
    type(c_ptr) :: name = c_null_ptr
    integer(c_int32_t) :: count = 0
    integer(c_int32_t) :: is_new = 0
    type(c_funptr) :: propose = c_null_funptr
    type(c_funptr) :: density = c_null_funptr
    type(c_funptr) :: validate = c_null_funptr
  end type

  integer(c_int32_t), parameter :: BMC_PLACE_KEEPS = 0
  integer(c_int32_t), parameter :: BMC_PLACE_REMOVES = 1
  integer(c_int32_t), parameter :: BMC_PLACE_REPLACES = 2

  type, bind(c) :: bmc_place_vtable
    integer(c_int64_t) :: size = 56
    type(c_ptr) :: name = c_null_ptr
    integer(c_int32_t) :: effect = 0
    integer(c_int32_t) :: kind = 0
    type(c_funptr) :: propose = c_null_funptr
    type(c_funptr) :: density = c_null_funptr
    type(c_funptr) :: validate = c_null_funptr
    type(c_funptr) :: extra_kind = c_null_funptr
  end type

  type, bind(c) :: bmc_parts
    integer(c_int64_t) :: size = 96
    type(c_ptr) :: name = c_null_ptr
    type(c_ptr) :: pick = c_null_ptr
    type(c_ptr) :: place = c_null_ptr
    integer(c_int32_t) :: species = 0
    integer(c_int32_t) :: other_species = 0
    type(c_ptr) :: bonds = c_null_ptr
    real(c_double) :: step = 0
    real(c_double) :: attribute_step = 0
    integer(c_int64_t) :: attributes = 0
    type(c_ptr) :: data = c_null_ptr
    type(c_funptr) :: persist = c_null_funptr
    type(c_funptr) :: destroy = c_null_funptr
  end type

  interface
    function bmc_registry_add_parts(registry, move, weight, parts, error) bind(c)
      import
      type(c_ptr), value :: registry
      integer(c_int32_t), value :: move
      real(c_double), value :: weight
      type(bmc_parts), intent(in) :: parts
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_registry_add_parts
    end function

    function bmc_pick_new() bind(c)
      import
      type(c_ptr) :: bmc_pick_new
    end function

    function bmc_pick_any() bind(c)
      import
      type(c_ptr) :: bmc_pick_any
    end function

    function bmc_pick_bonded() bind(c)
      import
      type(c_ptr) :: bmc_pick_bonded
    end function

    function bmc_pick_partner() bind(c)
      import
      type(c_ptr) :: bmc_pick_partner
    end function

    function bmc_pick_new_pair() bind(c)
      import
      type(c_ptr) :: bmc_pick_new_pair
    end function

    function bmc_pick_any_pair() bind(c)
      import
      type(c_ptr) :: bmc_pick_any_pair
    end function

    function bmc_pick_bonded_pair() bind(c)
      import
      type(c_ptr) :: bmc_pick_bonded_pair
    end function

    function bmc_pick_cluster() bind(c)
      import
      type(c_ptr) :: bmc_pick_cluster
    end function

    function bmc_place_anywhere() bind(c)
      import
      type(c_ptr) :: bmc_place_anywhere
    end function

    function bmc_place_in_region() bind(c)
      import
      type(c_ptr) :: bmc_place_in_region
    end function

    function bmc_place_as_pair() bind(c)
      import
      type(c_ptr) :: bmc_place_as_pair
    end function

    function bmc_place_step() bind(c)
      import
      type(c_ptr) :: bmc_place_step
    end function

    function bmc_place_redraw() bind(c)
      import
      type(c_ptr) :: bmc_place_redraw
    end function

    function bmc_place_perturb() bind(c)
      import
      type(c_ptr) :: bmc_place_perturb
    end function

    function bmc_place_swap() bind(c)
      import
      type(c_ptr) :: bmc_place_swap
    end function

    function bmc_place_nowhere() bind(c)
      import
      type(c_ptr) :: bmc_place_nowhere
    end function
  end interface

  abstract interface
    function bmc_pick_propose_callback(parts, view, rng, trial, error) bind(c)
      import
      type(bmc_parts), intent(in) :: parts
      type(c_ptr), value :: view
      type(c_ptr), value :: rng
      type(c_ptr), value :: trial
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_pick_propose_callback
    end function
  end interface

  abstract interface
    function bmc_pick_density_callback(parts, view, trial) bind(c)
      import
      type(bmc_parts), intent(in) :: parts
      type(c_ptr), value :: view
      type(c_ptr), value :: trial
      real(c_double) :: bmc_pick_density_callback
    end function
  end interface

  abstract interface
    function bmc_pick_validate_callback(parts, store, error) bind(c)
      import
      type(bmc_parts), intent(in) :: parts
      type(c_ptr), value :: store
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_pick_validate_callback
    end function
  end interface

  abstract interface
    function bmc_place_propose_callback(parts, view, rng, trial, error) bind(c)
      import
      type(bmc_parts), intent(in) :: parts
      type(c_ptr), value :: view
      type(c_ptr), value :: rng
      type(c_ptr), value :: trial
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_place_propose_callback
    end function
  end interface

  abstract interface
    function bmc_place_density_callback(parts, view, trial) bind(c)
      import
      type(bmc_parts), intent(in) :: parts
      type(c_ptr), value :: view
      type(c_ptr), value :: trial
      real(c_double) :: bmc_place_density_callback
    end function
  end interface

  abstract interface
    function bmc_place_validate_callback(parts, store, error) bind(c)
      import
      type(bmc_parts), intent(in) :: parts
      type(c_ptr), value :: store
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_place_validate_callback
    end function
  end interface

  abstract interface
    function bmc_place_extra_kind_callback(parts) bind(c)
      import
      type(bmc_parts), intent(in) :: parts
      integer(c_int32_t) :: bmc_place_extra_kind_callback
    end function
  end interface

  abstract interface
    function bmc_parts_persist_callback(data, archive, error) bind(c)
      import
      type(c_ptr), value :: data
      type(c_ptr), value :: archive
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_parts_persist_callback
    end function
  end interface

  abstract interface
    subroutine bmc_parts_destroy_callback(data) bind(c)
      import
      type(c_ptr), value :: data
    end subroutine
  end interface

  ! ---- bmc/toy.h ---------------------------------------------------------------------------------

  integer(c_int32_t), parameter :: BMC_TOY_MOVES_FAST = 0
  integer(c_int32_t), parameter :: BMC_TOY_MOVES_PAPER = 1
  integer(c_int32_t), parameter :: BMC_TOY_MOVES_UNBIASED = 2

  integer(c_int32_t), parameter :: BMC_TOY_REGION_AUTO = 0
  integer(c_int32_t), parameter :: BMC_TOY_REGION_NATURAL = 1
  integer(c_int32_t), parameter :: BMC_TOY_REGION_SMALL = 2
  integer(c_int32_t), parameter :: BMC_TOY_REGION_LARGE = 3
  integer(c_int32_t), parameter :: BMC_TOY_REGION_CUSTOM = 4

  integer(c_int32_t), parameter :: BMC_TOY_START_HOT = 0
  integer(c_int32_t), parameter :: BMC_TOY_START_COLD = 1
  integer(c_int32_t), parameter :: BMC_TOY_START_EMPTY = 2

  type, bind(c) :: bmc_toy_options
    integer(c_int64_t) :: size = 112
    integer(c_int64_t) :: defaulted = 0
    real(c_double) :: t = 0
    real(c_double) :: d = 0
    real(c_double) :: volume = 0
    real(c_double) :: alpha = 0
    integer(c_int32_t) :: flavours = 0
    integer(c_int32_t) :: moves = 0
    integer(c_int32_t) :: region = 0
    integer(c_int32_t) :: start = 0
    real(c_double) :: min_radius = 0
    real(c_double) :: max_radius = 0
    real(c_double) :: cutoff = 0
    integer(c_int64_t) :: seed = 0
    integer(c_int64_t) :: stream = 0
    integer(c_int64_t) :: verify_every = 0
  end type

  type, bind(c) :: bmc_toy_info
    integer(c_int64_t) :: size = 120
    real(c_double) :: r0 = 0
    real(c_double) :: min_radius = 0
    real(c_double) :: max_radius = 0
    real(c_double) :: cutoff = 0
    real(c_double) :: binding = 0
    real(c_double) :: dilute_n = 0
    real(c_double) :: dilute_q2 = 0
    real(c_double) :: dilute_pairs = 0
    real(c_double) :: dilute_action = 0
    real(c_double) :: criterion = 0
    real(c_double) :: pair_lifetime = 0
    real(c_double) :: estimated_n = 0
    real(c_double) :: packing = 0
    real(c_double) :: cluster_odds = 0
  end type

  interface
    function bmc_toy_defaults(options, error) bind(c)
      import
      type(bmc_toy_options), intent(inout) :: options
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_toy_defaults
    end function

    function bmc_toy_create(options, sampler, error) bind(c)
      import
      type(bmc_toy_options), intent(in), optional :: options
      type(c_ptr), intent(inout) :: sampler
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_toy_create
    end function

    function bmc_toy_describe(options, info, error) bind(c)
      import
      type(bmc_toy_options), intent(in), optional :: options
      type(bmc_toy_info), intent(inout) :: info
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_toy_describe
    end function

    function bmc_potential_create_toy_gauge(potential, error) bind(c)
      import
      type(c_ptr), intent(inout) :: potential
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_potential_create_toy_gauge
    end function

    function bmc_potential_create_toy_quark(t, flavours, potential, error) bind(c)
      import
      real(c_double), value :: t
      integer(c_int32_t), value :: flavours
      type(c_ptr), intent(inout) :: potential
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_potential_create_toy_quark
    end function

    function bmc_potential_create_toy_entropic(range, potential, error) bind(c)
      import
      real(c_double), value :: range
      type(c_ptr), intent(inout) :: potential
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_potential_create_toy_entropic
    end function
  end interface

  ! ---- bmc/xyz.h ---------------------------------------------------------------------------------

  integer(c_int32_t), parameter :: BMC_XYZ_LAST = -1

  type, bind(c) :: bmc_xyz_options
    integer(c_int64_t) :: size = 24
    type(c_ptr) :: elements = c_null_ptr
    type(c_ptr) :: rng = c_null_ptr
  end type

  type, bind(c) :: bmc_xyz_info
    integer(c_int64_t) :: size = 64
    integer(c_int64_t) :: frames = 0
    integer(c_int64_t) :: particles = 0
    integer(c_int64_t) :: dimension = 0
    real(c_double) :: sides(BMC_MAX_DIMENSION) = 0
  end type

  interface
    function bmc_xyz_write(store, path, options, error) bind(c)
      import
      type(c_ptr), value :: store
      character(kind=c_char), intent(in) :: path(*)
      type(bmc_xyz_options), intent(in), optional :: options
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_xyz_write
    end function

    function bmc_xyz_write_memory(store, options, capacity, text, length, error) bind(c)
      import
      type(c_ptr), value :: store
      type(bmc_xyz_options), intent(in), optional :: options
      integer(c_int64_t), value :: capacity
      character(kind=c_char), intent(inout), optional :: text(*)
      integer(c_int64_t), intent(inout), optional :: length
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_xyz_write_memory
    end function

    function bmc_xyz_read(store, path, frame, options, error) bind(c)
      import
      type(c_ptr), value :: store
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int64_t), value :: frame
      type(bmc_xyz_options), intent(in), optional :: options
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_xyz_read
    end function

    function bmc_xyz_read_memory(store, length, text, frame, options, error) bind(c)
      import
      type(c_ptr), value :: store
      integer(c_int64_t), value :: length
      character(kind=c_char), intent(in) :: text(*)
      integer(c_int64_t), value :: frame
      type(bmc_xyz_options), intent(in), optional :: options
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_xyz_read_memory
    end function

    function bmc_xyz_describe(path, frame, info, error) bind(c)
      import
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int64_t), value :: frame
      type(bmc_xyz_info), intent(inout) :: info
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_xyz_describe
    end function
  end interface

  ! ---- bmc/writer.h ------------------------------------------------------------------------------

  interface
    function bmc_writer_create_trajectory(sampler, path, every, options, writer, error) &
        bind(c)
      import
      type(c_ptr), value :: sampler
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int64_t), value :: every
      type(bmc_xyz_options), intent(in), optional :: options
      type(c_ptr), intent(inout) :: writer
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_writer_create_trajectory
    end function

    function bmc_writer_create_csv(sampler, path, every, writer, error) bind(c)
      import
      type(c_ptr), value :: sampler
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int64_t), value :: every
      type(c_ptr), intent(inout) :: writer
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_writer_create_csv
    end function

    function bmc_writer_flush(writer, error) bind(c)
      import
      type(c_ptr), value :: writer
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_writer_flush
    end function

    subroutine bmc_writer_destroy(writer) bind(c)
      import
      type(c_ptr), value :: writer
    end subroutine
  end interface

  ! ---- What C does not need ----------------------------------------------------------------------

  ! The sizes above are those of a 64-bit machine. Elsewhere this line does not compile.
  integer(merge(c_int, -1, c_intptr_t == c_int64_t)), parameter, private :: needs_64_bits = 0

  private :: string_length, message_length

contains

  ! Strings have explicit lengths: gfortran keeps a deferred one in a variable that threads share.
  pure integer function string_length(string)
    type(c_ptr), intent(in) :: string
    interface
      pure integer(c_size_t) function strlen(string) bind(c)
        import
        type(c_ptr), value :: string
      end function
    end interface
    string_length = 0
    if (c_associated(string)) string_length = int(strlen(string))
  end function

  pure integer function message_length(error)
    type(bmc_error), intent(in) :: error
    do message_length = 0, size(error%message) - 1
      if (error%message(message_length + 1) == c_null_char) exit
    end do
  end function

  ! `text` as an argument for the library: without trailing blanks, and ended by NUL.
  pure function bmc_c_string(text) result(string)
    character(len=*), intent(in) :: text
    character(len=len_trim(text) + 1, kind=c_char) :: string
    string = trim(text)//c_null_char
  end function

  ! A copy of a string that the library lends; empty for NULL.
  function bmc_string(string) result(text)
    type(c_ptr), intent(in) :: string
    character(len=string_length(string)) :: text
    character(kind=c_char), pointer :: letters(:)
    if (len(text) == 0) return
    call c_f_pointer(string, letters, [len(text)])
    text = transfer(letters, text)
  end function

  ! The message of an error; empty if it holds none.
  pure function bmc_message(error) result(text)
    type(bmc_error), intent(in) :: error
    character(len=message_length(error)) :: text
    if (len(text) > 0) text = transfer(error%message(:len(text)), text)
  end function

  ! The particle at an address that the library lends; not associated for NULL.
  function bmc_as_particle(address) result(particle)
    type(c_ptr), intent(in) :: address
    type(bmc_particle), pointer :: particle
    particle => null()
    if (c_associated(address)) call c_f_pointer(address, particle)
  end function

  type(c_funptr) function bmc_as_rng_uniform(callback)
    procedure(bmc_rng_uniform_callback) :: callback
    bmc_as_rng_uniform = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_rng_persist(callback)
    procedure(bmc_rng_persist_callback) :: callback
    bmc_as_rng_persist = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_rng_destroy(callback)
    procedure(bmc_rng_destroy_callback) :: callback
    bmc_as_rng_destroy = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_prior_sample(callback)
    procedure(bmc_prior_sample_callback) :: callback
    bmc_as_prior_sample = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_prior_perturb(callback)
    procedure(bmc_prior_perturb_callback) :: callback
    bmc_as_prior_perturb = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_prior_destroy(callback)
    procedure(bmc_prior_destroy_callback) :: callback
    bmc_as_prior_destroy = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_potential_radial(callback)
    procedure(bmc_potential_radial_callback) :: callback
    bmc_as_potential_radial = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_potential_general(callback)
    procedure(bmc_potential_general_callback) :: callback
    bmc_as_potential_general = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_potential_tail(callback)
    procedure(bmc_potential_tail_callback) :: callback
    bmc_as_potential_tail = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_potential_destroy(callback)
    procedure(bmc_potential_destroy_callback) :: callback
    bmc_as_potential_destroy = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_term_total(callback)
    procedure(bmc_term_total_callback) :: callback
    bmc_as_term_total = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_term_propose(callback)
    procedure(bmc_term_propose_callback) :: callback
    bmc_as_term_propose = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_term_accept(callback)
    procedure(bmc_term_accept_callback) :: callback
    bmc_as_term_accept = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_term_reject(callback)
    procedure(bmc_term_reject_callback) :: callback
    bmc_as_term_reject = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_term_reset(callback)
    procedure(bmc_term_reset_callback) :: callback
    bmc_as_term_reset = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_term_persist(callback)
    procedure(bmc_term_persist_callback) :: callback
    bmc_as_term_persist = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_term_destroy(callback)
    procedure(bmc_term_destroy_callback) :: callback
    bmc_as_term_destroy = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_field_action(callback)
    procedure(bmc_field_action_callback) :: callback
    bmc_as_field_action = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_field_destroy(callback)
    procedure(bmc_field_destroy_callback) :: callback
    bmc_as_field_destroy = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_region_contains(callback)
    procedure(bmc_region_contains_callback) :: callback
    bmc_as_region_contains = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_region_sample(callback)
    procedure(bmc_region_sample_callback) :: callback
    bmc_as_region_sample = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_region_density(callback)
    procedure(bmc_region_density_callback) :: callback
    bmc_as_region_density = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_region_validate(callback)
    procedure(bmc_region_validate_callback) :: callback
    bmc_as_region_validate = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_region_destroy(callback)
    procedure(bmc_region_destroy_callback) :: callback
    bmc_as_region_destroy = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_route_propose(callback)
    procedure(bmc_route_propose_callback) :: callback
    bmc_as_route_propose = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_route_density(callback)
    procedure(bmc_route_density_callback) :: callback
    bmc_as_route_density = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_route_set_scale(callback)
    procedure(bmc_route_set_scale_callback) :: callback
    bmc_as_route_set_scale = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_route_persist(callback)
    procedure(bmc_route_persist_callback) :: callback
    bmc_as_route_persist = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_route_destroy(callback)
    procedure(bmc_route_destroy_callback) :: callback
    bmc_as_route_destroy = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_observable_measure(callback)
    procedure(bmc_observable_measure_callback) :: callback
    bmc_as_observable_measure = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_observable_destroy(callback)
    procedure(bmc_observable_destroy_callback) :: callback
    bmc_as_observable_destroy = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_observer_observe(callback)
    procedure(bmc_observer_observe_callback) :: callback
    bmc_as_observer_observe = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_observer_persist(callback)
    procedure(bmc_observer_persist_callback) :: callback
    bmc_as_observer_persist = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_observer_destroy(callback)
    procedure(bmc_observer_destroy_callback) :: callback
    bmc_as_observer_destroy = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_state_persist(callback)
    procedure(bmc_state_persist_callback) :: callback
    bmc_as_state_persist = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_state_destroy(callback)
    procedure(bmc_state_destroy_callback) :: callback
    bmc_as_state_destroy = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_chain_builder(callback)
    procedure(bmc_chain_builder_callback) :: callback
    bmc_as_chain_builder = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_pick_propose(callback)
    procedure(bmc_pick_propose_callback) :: callback
    bmc_as_pick_propose = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_pick_density(callback)
    procedure(bmc_pick_density_callback) :: callback
    bmc_as_pick_density = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_pick_validate(callback)
    procedure(bmc_pick_validate_callback) :: callback
    bmc_as_pick_validate = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_place_propose(callback)
    procedure(bmc_place_propose_callback) :: callback
    bmc_as_place_propose = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_place_density(callback)
    procedure(bmc_place_density_callback) :: callback
    bmc_as_place_density = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_place_validate(callback)
    procedure(bmc_place_validate_callback) :: callback
    bmc_as_place_validate = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_place_extra_kind(callback)
    procedure(bmc_place_extra_kind_callback) :: callback
    bmc_as_place_extra_kind = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_parts_persist(callback)
    procedure(bmc_parts_persist_callback) :: callback
    bmc_as_parts_persist = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_parts_destroy(callback)
    procedure(bmc_parts_destroy_callback) :: callback
    bmc_as_parts_destroy = c_funloc(callback)
  end function

end module
