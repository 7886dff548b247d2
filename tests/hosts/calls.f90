! Calls through the Fortran module that the example host does not make.
module calls_callbacks
  use bmc
  implicit none

contains

  ! The action is the separation along the second axis, times the other particle's attribute.
  integer(bmc_status) function general(data, particle, count, others, separations, actions, &
                                       error) result(status) bind(c)
    type(c_ptr), value :: data
    type(bmc_particle), intent(in) :: particle
    integer(c_int64_t), value :: count
    type(c_ptr), intent(in) :: others(*)
    real(c_double), intent(in) :: separations(*)
    real(c_double), intent(inout) :: actions(*)
    type(bmc_error), intent(inout), optional :: error
    type(bmc_particle), pointer :: other
    real(c_double), pointer :: own_size(:), other_size(:)
    integer(c_int64_t) :: i

    call c_f_pointer(particle%attributes, own_size, [1])
    do i = 1, count
      other => bmc_as_particle(others(i))
      call c_f_pointer(other%attributes, other_size, [1])
      actions(i) = abs(separations(4 * (i - 1) + 2)) * own_size(1) * other_size(1)
    end do
    status = BMC_OK
  end function

  integer(bmc_status) function refuse(data, count, r2, actions, error) result(status) bind(c)
    type(c_ptr), value :: data
    integer(c_int64_t), value :: count
    real(c_double), intent(in) :: r2(*)
    real(c_double), intent(inout) :: actions(*)
    type(bmc_error), intent(inout), optional :: error
    status = bmc_error_set(error, BMC_ERROR_LIMIT, bmc_c_string('too far'))
  end function

  subroutine count_call(data) bind(c)
    type(c_ptr), value :: data
    integer, pointer :: calls
    call c_f_pointer(data, calls)
    calls = calls + 1
  end subroutine

end module

program calls
  use calls_callbacks
  implicit none

  type(bmc_error) :: error
  integer(bmc_status) :: status

  call strings_and_errors()
  call arrays_and_particles()
  call failing_callback()

contains

  subroutine expect(condition, what)
    logical, intent(in) :: condition
    character(len=*), intent(in) :: what
    if (.not. condition) error stop what//' '//bmc_message(error)
  end subroutine

  subroutine strings_and_errors()
    type(c_ptr) :: store
    type(bmc_species_info) :: info
    character(len=20) :: padded = 'anti instanton'

    call expect(len(bmc_message(error)) == 0, 'no message')
    call expect(len(bmc_string(c_null_ptr)) == 0, 'no string')
    call expect(bmc_store_create(7, [1d0], store) == BMC_ERROR_ARGUMENT, 'no error given')
    status = bmc_store_create(7, [1d0], store, error)
    call expect(index(bmc_message(error), '7') > 0, 'message')
    call expect(index(bmc_message(error), c_null_char) == 0, 'end of message')
    call expect(bmc_string(bmc_status_name(error%status)) == 'BMC_ERROR_ARGUMENT', 'name')
    call bmc_error_clear(error)

    status = bmc_store_create(1, [1d0], store, error)
    status = bmc_store_add_species(store, bmc_c_string(padded), 0d0, 1d0, error=error)
    call expect(bmc_store_describe_species(store, 0, info, error) == BMC_OK, 'size is set')
    call expect(bmc_string(info%name)//'.' == 'anti instanton.', 'no padding')
    call bmc_store_destroy(store)
  end subroutine

  subroutine arrays_and_particles()
    real(c_double), parameter :: x(2, 2) = reshape([1, 2, 3, 6], [2, 2])
    real(c_double) :: back(2, 2)
    type(c_ptr) :: store, prior, potential, action
    type(bmc_particle), pointer :: second
    type(bmc_action_sum) :: parts

    status = bmc_store_create(2, [20d0, 20d0], store, error)
    status = bmc_store_add_species(store, bmc_c_string('I'), 0d0, 1d0, error=error)
    status = bmc_prior_create_size(1d0, 9d0, 0d0, prior, error)
    status = bmc_store_add_attribute(store, bmc_c_string('size'), prior, error=error)
    status = bmc_store_set_particles(store, 2_c_int64_t, positions=x, attributes=[3d0, 5d0], error=error)
    status = bmc_store_get_particles(store, size(back, 2, c_int64_t), positions=back, error=error)
    call expect(status == BMC_OK .and. maxval(abs(back - x)) <= 0, 'round trip')
    second => bmc_as_particle(bmc_store_particle(store, 0, 1_c_int64_t))
    call expect(maxval(abs(second%position - [3, 6, 0, 0])) <= 0, 'a column is a particle')
    second => bmc_as_particle(bmc_store_particle(store, 0, 2_c_int64_t))
    call expect(.not. associated(second), 'no third particle')

    status = bmc_potential_create(bmc_potential_vtable(general=bmc_as_potential_general(general)), &
                                  c_null_ptr, potential, error)
    status = bmc_action_create(store, action, error)
    status = bmc_action_add_potential(action, 0, 0, potential, error)
    status = bmc_action_compute(action, parts, error)
    call expect(status == BMC_OK .and. abs(parts%total - 4 * 3 * 5) < 1d-12, 'general potential')
    call bmc_store_destroy(store)
    call bmc_prior_destroy(prior)
    call bmc_potential_destroy(potential)
    call bmc_action_destroy(action)
  end subroutine

  subroutine failing_callback()
    type(bmc_potential_vtable) :: vtable
    type(c_ptr) :: potential
    real(c_double) :: actions(1)
    integer, target :: destroyed

    destroyed = 0
    vtable%radial = bmc_as_potential_radial(refuse)
    vtable%destroy = bmc_as_potential_destroy(count_call)
    status = bmc_potential_create(vtable, c_loc(destroyed), potential, error)
    call expect(bmc_potential_evaluate(potential, 1_c_int64_t, [1d0], actions) /= BMC_OK, 'absent')
    status = bmc_potential_evaluate(potential, 1_c_int64_t, [1d0], actions, error)
    call expect(status == BMC_ERROR_LIMIT, 'status is passed up')
    call expect(index(bmc_message(error), 'too far') > 0, 'message is passed up')
    call bmc_potential_destroy(potential)
    call expect(destroyed == 1, 'destroyed once')
  end subroutine

end program
