! libbmc for Fortran 2018: bmc/quark.h, where each name is documented.
! Written by tools/make_fortran.py. Do not edit.
module bmc_quark
  use, intrinsic :: iso_c_binding
  use bmc
  implicit none

  ! ---- bmc/quark.h -------------------------------------------------------------------------------

  type, bind(c) :: bmc_overlap_vtable
    integer(c_int64_t) :: size = 40
    type(c_ptr) :: name = c_null_ptr
    integer(c_int64_t) :: is_complex = 0
    type(c_funptr) :: evaluate = c_null_funptr
    type(c_funptr) :: destroy = c_null_funptr
  end type

  type, bind(c) :: bmc_quark_info
    integer(c_int64_t) :: size = 56
    real(c_double) :: action = 0
    real(c_double) :: drift = 0
    integer(c_int64_t) :: trials = 0
    integer(c_int64_t) :: checked = 0
    integer(c_int64_t) :: afresh = 0
    integer(c_int64_t) :: rebuilds = 0
  end type

  interface
    function bmc_quark_create(action, instanton, anti_instanton, flavours, masses, vtable, &
        data, quark, error) bind(c)
      import
      type(c_ptr), value :: action
      integer(c_int32_t), value :: instanton
      integer(c_int32_t), value :: anti_instanton
      integer(c_int32_t), value :: flavours
      real(c_double), intent(in) :: masses(*)
      type(bmc_overlap_vtable), intent(in) :: vtable
      type(c_ptr), value :: data
      type(c_ptr), intent(inout) :: quark
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_quark_create
    end function

    subroutine bmc_quark_destroy(quark) bind(c)
      import
      type(c_ptr), value :: quark
    end subroutine

    function bmc_quark_singular_values(quark, store, capacity, values, count, error) bind(c)
      import
      type(c_ptr), value :: quark
      type(c_ptr), value :: store
      integer(c_int64_t), value :: capacity
      real(c_double), intent(inout), optional :: values(*)
      integer(c_int64_t), intent(inout), optional :: count
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_quark_singular_values
    end function

    function bmc_quark_describe(quark, info, error) bind(c)
      import
      type(c_ptr), value :: quark
      type(bmc_quark_info), intent(inout) :: info
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_quark_describe
    end function
  end interface

  abstract interface
    function bmc_overlap_evaluate_callback(data, count, instantons, anti_instantons, &
        separations, overlaps, error) bind(c)
      import
      type(c_ptr), value :: data
      integer(c_int64_t), value :: count
      type(c_ptr), intent(in) :: instantons(*)
      type(c_ptr), intent(in) :: anti_instantons(*)
      real(c_double), intent(in) :: separations(*)
      real(c_double), intent(inout) :: overlaps(*)
      type(bmc_error), intent(inout), optional :: error
      integer(bmc_status) :: bmc_overlap_evaluate_callback
    end function
  end interface

  abstract interface
    subroutine bmc_overlap_destroy_callback(data) bind(c)
      import
      type(c_ptr), value :: data
    end subroutine
  end interface

contains

  type(c_funptr) function bmc_as_overlap_evaluate(callback)
    procedure(bmc_overlap_evaluate_callback) :: callback
    bmc_as_overlap_evaluate = c_funloc(callback)
  end function

  type(c_funptr) function bmc_as_overlap_destroy(callback)
    procedure(bmc_overlap_destroy_callback) :: callback
    bmc_as_overlap_destroy = c_funloc(callback)
  end function

end module
