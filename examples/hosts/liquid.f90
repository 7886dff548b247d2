! A Fortran host that keeps its own arrays, action, generator and loop. libbmc adds the
! grand-canonical ensemble and biased moves.
!
! Instantons and anti-instantons in a periodic box of four dimensions weigh d^N det(1 + T T^t / m^2),
! with overlaps T = exp(-r^2 / 2). The model is an illustration with an exact solution: Q^2 = 2 d V,
! and N = 2 d V + 2 sum_p w / (1 + w), where w = (d T(p) / m)^2 at the box's momenta p.
!
! Usage: liquid [TRIALS [SEED]]

! The host's physics, which knows nothing of libbmc.
module physics
  use, intrinsic :: iso_fortran_env, only: real64
  implicit none

  real(real64), parameter :: side = 10, activity = 3e-4_real64, mass = 0.05_real64
  integer, parameter :: room = 64

  type :: configuration
    real(real64) :: x(4, room) = 0
    integer :: charge(room) = 0 ! 0 where there is no particle
  end type

contains

  pure real(real64) function overlap(x, y)
    real(real64), intent(in) :: x(4), y(4)
    overlap = exp(-sum(min(abs(x - y), side - abs(x - y))**2) / 2)
  end function

  ! -ln det(1 + T T^t / m^2), by elimination. The matrix is positive, so it needs no pivoting.
  pure real(real64) function quark_action(state)
    type(configuration), intent(in) :: state
    real(real64) :: t(count(state%charge > 0), count(state%charge < 0)), a(size(t, 1), size(t, 1))
    integer :: rows(size(t, 1)), columns(size(t, 2)), i, j

    rows = pack([(i, i = 1, room)], state%charge > 0)
    columns = pack([(i, i = 1, room)], state%charge < 0)
    do concurrent (i = 1:size(rows), j = 1:size(columns))
      t(i, j) = overlap(state%x(:, rows(i)), state%x(:, columns(j))) / mass
    end do
    a = matmul(t, transpose(t))
    quark_action = 0
    do i = 1, size(rows)
      a(i, i) = a(i, i) + 1
      quark_action = quark_action - log(a(i, i))
      do j = i + 1, size(rows)
        a(j:, j) = a(j:, j) - a(j:, i) * (a(j, i) / a(i, i))
      end do
    end do
  end function

end module

! The callbacks through which libbmc asks the host, and tells it of every change.
module coupling
  use bmc
  use physics
  implicit none

  integer, parameter :: instanton = 0, anti_instanton = 1
  integer, parameter :: charge_of(0:1) = [1, -1]

  type :: host_state
    type(configuration) :: now, next
    real(c_double) :: action_now = 0, action_next = 0
  end type

contains

  ! A particle keeps its slot while it lives, so slots can index the host's arrays.
  integer(bmc_status) function put(particle, state, error) result(status)
    type(bmc_particle), intent(in) :: particle
    type(configuration), intent(inout) :: state
    type(bmc_error), intent(inout), optional :: error

    if (particle%slot >= room) then
      status = bmc_error_set(error, BMC_ERROR_LIMIT, bmc_c_string('the arrays are full'))
      return
    end if
    state%x(:, particle%slot + 1) = particle%position
    state%charge(particle%slot + 1) = charge_of(particle%species)
    status = BMC_OK
  end function

  integer(bmc_status) function copy_store(store, state, error) result(status)
    type(c_ptr), intent(in) :: store
    type(configuration), intent(out) :: state
    type(bmc_error), intent(inout), optional :: error
    integer(c_int64_t) :: i

    status = BMC_OK
    do i = 0, bmc_store_count(store, BMC_ALL) - 1
      status = put(bmc_as_particle(bmc_store_particle(store, BMC_ALL, i)), state, error)
      if (status /= BMC_OK) return
    end do
  end function

  integer(bmc_status) function term_total(data, store, total, error) result(status) bind(c)
    type(c_ptr), value :: data, store
    real(c_double), intent(inout) :: total
    type(bmc_error), intent(inout), optional :: error
    type(configuration) :: fresh

    status = copy_store(store, fresh, error)
    total = quark_action(fresh)
  end function

  integer(bmc_status) function term_reset(data, store, error) result(status) bind(c)
    type(c_ptr), value :: data, store
    type(bmc_error), intent(inout), optional :: error
    type(host_state), pointer :: host

    call c_f_pointer(data, host)
    status = copy_store(store, host%now, error)
    host%action_now = quark_action(host%now)
  end function

  integer(bmc_status) function term_propose(data, trial, change, error) result(status) bind(c)
    type(c_ptr), value :: data, trial
    real(c_double), intent(inout) :: change
    type(bmc_error), intent(inout), optional :: error
    type(host_state), pointer :: host
    type(bmc_particle), pointer :: before, after
    integer(c_int32_t) :: edit

    call c_f_pointer(data, host)
    host%next = host%now
    do edit = 0, bmc_trial_count(trial) - 1
      before => bmc_as_particle(bmc_trial_before(trial, edit))
      if (associated(before)) host%next%charge(before%slot + 1) = 0
    end do
    status = BMC_OK
    do edit = 0, bmc_trial_count(trial) - 1
      after => bmc_as_particle(bmc_trial_after(trial, edit))
      if (associated(after)) status = put(after, host%next, error)
      if (status /= BMC_OK) return
    end do
    host%action_next = quark_action(host%next)
    change = host%action_next - host%action_now
  end function

  integer(bmc_status) function term_accept(data, trial, error) result(status) bind(c)
    type(c_ptr), value :: data, trial
    type(bmc_error), intent(inout), optional :: error
    type(host_state), pointer :: host

    call c_f_pointer(data, host)
    host%now = host%next
    host%action_now = host%action_next
    status = BMC_OK
  end function

  real(c_double) function host_uniform(data) bind(c)
    type(c_ptr), value :: data
    call random_number(host_uniform)
  end function

end module

program liquid
  use coupling
  implicit none

  type(host_state), target :: host
  type(bmc_error) :: error
  type(c_ptr) :: store, action, registry, rng, sampler, series
  integer(bmc_status) :: status
  integer(c_int64_t) :: trials, trial
  real(c_double) :: row(2)

  trials = argument(1, 1000000)
  call seed_generator(argument(2, 1))
  call create_store()
  call create_action()
  call create_moves()
  status = bmc_rng_create_custom(bmc_rng_vtable(uniform=bmc_as_rng_uniform(host_uniform)), &
                                 c_null_ptr, rng, error)
  status = bmc_sampler_create(action, registry, rng, sampler=sampler, error=error)
  status = bmc_series_create(size(row), series, error)
  status = bmc_sampler_warm_up(sampler, trials / 20, error)
  call check(error)

  do trial = 1, trials
    if (bmc_sampler_step(sampler, error=error) /= BMC_OK) exit
    row = [count(host%now%charge /= 0), sum(host%now%charge)**2]
    status = bmc_series_add(series, 1_c_int64_t, row, error)
  end do
  status = bmc_sampler_verify(sampler, error)
  call check(error)

  print '(2a)', 'libbmc ', bmc_string(bmc_version())
  call report('N', 0)
  call report('Q2', 1)

  call bmc_series_destroy(series)
  call bmc_sampler_destroy(sampler)
  call bmc_rng_destroy(rng)
  call bmc_registry_destroy(registry)
  call bmc_action_destroy(action)
  call bmc_store_destroy(store)

contains

  subroutine check(error)
    type(bmc_error), intent(in) :: error
    if (error%status /= BMC_OK) error stop bmc_message(error)
  end subroutine

  ! Starts from a configuration of the host's own.
  subroutine create_store()
    real(c_double) :: x(4, 6)
    integer(c_int32_t) :: species(6)

    status = bmc_store_create(4, [side, side, side, side], store, error)
    status = bmc_store_add_species(store, bmc_c_string('I'), 1d0, activity, error=error)
    status = bmc_store_add_species(store, bmc_c_string('A'), -1d0, activity, error=error)
    call random_number(x)
    species(:3) = instanton
    species(4:) = anti_instanton
    status = bmc_store_set_particles(store, size(x, 2, c_int64_t), species, side * x, error=error)
  end subroutine

  subroutine create_action()
    character(len=32, kind=c_char), target :: name
    type(bmc_term_vtable) :: term

    name = bmc_c_string('quark determinant')
    term%name = c_loc(name)
    term%total = bmc_as_term_total(term_total)
    term%propose = bmc_as_term_propose(term_propose)
    term%accept = bmc_as_term_accept(term_accept)
    term%reset = bmc_as_term_reset(term_reset)
    status = bmc_action_create(store, action, error)
    status = bmc_action_add_term(action, term, c_loc(host), error=error)
  end subroutine

  ! Most exchanges of two particles put one where it overlaps with the other.
  subroutine create_moves()
    type(c_ptr) :: region, bonds

    status = bmc_region_create_shell(4, 0d0, 2.2d0, region, error)
    status = bmc_bonds_create(store, instanton, anti_instanton, region, bonds, error)
    status = bmc_registry_create(store, registry, error)
    status = bmc_registry_add_shift(registry, 1d0, BMC_ALL, 1d0, error=error)
    status = bmc_registry_add_exchange(registry, 1d0, instanton, bonds, 0.3d0, error=error)
    status = bmc_registry_add_exchange(registry, 1d0, anti_instanton, bonds, 0.3d0, error=error)
    status = bmc_registry_add_pair_exchange(registry, 1d0, bonds, 0.8d0, error=error)
    call bmc_bonds_destroy(bonds)
    call bmc_region_destroy(region)
  end subroutine

  subroutine report(name, column)
    character(len=*), intent(in) :: name
    integer, intent(in) :: column
    type(bmc_estimate) :: estimate

    status = bmc_series_estimate(series, column, estimate, error)
    call check(error)
    print '(a, t4, "= ", f0.4, " +- ", f6.4, a)', name, estimate%mean, estimate%error, &
      trim(merge('             ', ' (unreliable)', estimate%reliable /= 0))
  end subroutine

  integer function argument(position, default)
    integer, intent(in) :: position, default
    character(len=32) :: text
    integer :: failed

    argument = default
    if (command_argument_count() < position) return
    call get_command_argument(position, text)
    read (text, '(i32)', iostat=failed) argument
    if (failed /= 0 .or. argument < 1) error stop 'usage: liquid [TRIALS [SEED]], both above 0'
  end function

  subroutine seed_generator(seed)
    integer, intent(in) :: seed
    integer :: length, i

    call random_seed(size=length)
    call random_seed(put=[(ieor(seed, 7919 * i), i = 1, length)])
  end subroutine

end program
