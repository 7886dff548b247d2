! A program outside libbmc-mpi: three chains of the toy model, spread across the ranks.
module builder
  use bmc
  implicit none

contains

  integer(bmc_status) function build(data, chain, sampler, error) result(status) bind(c)
    type(c_ptr), value :: data
    integer(c_int32_t), value :: chain
    type(c_ptr), intent(inout) :: sampler
    type(bmc_error), intent(inout), optional :: error
    type(bmc_toy_options) :: options

    status = bmc_toy_defaults(options, error)
    options%stream = chain
    status = bmc_toy_create(options, sampler, error)
  end function

end module

program ranks
  use builder
  use bmc_mpi
  use mpi
  implicit none

  type(bmc_error) :: error
  type(bmc_estimate) :: n
  type(c_ptr) :: chains
  integer(bmc_status) :: status
  integer :: ignored

  call MPI_Init(ignored)
  status = bmc_mpi_create_fortran(MPI_COMM_WORLD, 3, bmc_as_chain_builder(build), c_null_ptr, &
                                  chains=chains, error=error)
  status = bmc_mpi_run(chains, 1000_c_int64_t, error)
  status = bmc_mpi_estimate(chains, 0, BMC_ALL, BMC_OBSERVABLE_N, n, error)
  call bmc_mpi_destroy(chains)
  call MPI_Finalize(ignored)
  if (status /= BMC_OK) error stop bmc_message(error)
  print '(i0, a)', n%count, ' measurements'
end program
