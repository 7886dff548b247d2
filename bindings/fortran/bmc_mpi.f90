! libbmc for Fortran 2018: bmc/mpi.h, where each name is documented.
! Written by tools/make_fortran.py. Do not edit.
module bmc_mpi
  use, intrinsic :: iso_c_binding
  use bmc
  implicit none

  ! ---- bmc/mpi.h ---------------------------------------------------------------------------------

  interface
    function bmc_mpi_create_fortran(communicator, count, builder, data, options, chains, &
        error) bind(c)
      import
      integer(c_int32_t), value :: communicator
      integer(c_int32_t), value :: count
      type(c_funptr), value :: builder
      type(c_ptr), value :: data
      type(bmc_chains_options), intent(in), optional :: options
      type(c_ptr), intent(inout) :: chains
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_mpi_create_fortran
    end function

    subroutine bmc_mpi_destroy(chains) bind(c)
      import
      type(c_ptr), value :: chains
    end subroutine

    function bmc_mpi_count(chains) bind(c)
      import
      type(c_ptr), value :: chains
      integer(c_int32_t) :: bmc_mpi_count
    end function

    function bmc_mpi_sampler(chains, chain) bind(c)
      import
      type(c_ptr), value :: chains
      integer(c_int32_t), value :: chain
      type(c_ptr) :: bmc_mpi_sampler
    end function

    function bmc_mpi_warm_up(chains, trials, error) bind(c)
      import
      type(c_ptr), value :: chains
      integer(c_int64_t), value :: trials
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_mpi_warm_up
    end function

    function bmc_mpi_run(chains, trials, error) bind(c)
      import
      type(c_ptr), value :: chains
      integer(c_int64_t), value :: trials
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_mpi_run
    end function

    function bmc_mpi_ended_by(chains) bind(c)
      import
      type(c_ptr), value :: chains
      integer(c_int32_t) :: bmc_mpi_ended_by
    end function

    function bmc_mpi_warm_up_trials(chains) bind(c)
      import
      type(c_ptr), value :: chains
      integer(c_int64_t) :: bmc_mpi_warm_up_trials
    end function

    function bmc_mpi_trials(chains) bind(c)
      import
      type(c_ptr), value :: chains
      integer(c_int64_t) :: bmc_mpi_trials
    end function

    function bmc_mpi_estimate(chains, first, count, observable, estimate, error) bind(c)
      import
      type(c_ptr), value :: chains
      integer(c_int32_t), value :: first
      integer(c_int32_t), value :: count
      integer(c_int32_t), value :: observable
      type(bmc_estimate), intent(inout) :: estimate
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_mpi_estimate
    end function

    function bmc_mpi_ratio(chains, first, count, numerator, denominator, estimate, error) &
        bind(c)
      import
      type(c_ptr), value :: chains
      integer(c_int32_t), value :: first
      integer(c_int32_t), value :: count
      integer(c_int32_t), value :: numerator
      integer(c_int32_t), value :: denominator
      type(bmc_estimate), intent(inout) :: estimate
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_mpi_ratio
    end function

    function bmc_mpi_r_hat(chains, first, count, observable, r_hat, error) bind(c)
      import
      type(c_ptr), value :: chains
      integer(c_int32_t), value :: first
      integer(c_int32_t), value :: count
      integer(c_int32_t), value :: observable
      real(c_double), intent(inout) :: r_hat
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_mpi_r_hat
    end function

    function bmc_mpi_save(chains, path, flags, error) bind(c)
      import
      type(c_ptr), value :: chains
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int32_t), value :: flags
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_mpi_save
    end function

    function bmc_mpi_load(chains, path, flags, error) bind(c)
      import
      type(c_ptr), value :: chains
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int32_t), value :: flags
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_mpi_load
    end function
  end interface

end module
