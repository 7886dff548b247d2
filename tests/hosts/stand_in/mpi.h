/* All that bmc/mpi.h needs of MPI, so that it can be read where there is none. */
#ifndef STAND_IN_MPI_H
#define STAND_IN_MPI_H

typedef int MPI_Comm;

#endif
