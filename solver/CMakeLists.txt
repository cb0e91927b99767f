find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(hwy 1.0 REQUIRED)

kerf_library(solver
  src/band/band_operator.cpp
  src/band/block_rows.cpp
  src/band/capacity.cpp
  src/band/clusters.cpp
  src/band/sparse.cpp
  src/band/volume_terms.cpp
  src/band/weak_form.cpp
  src/blow_up.cpp
  src/communicator.cpp
  src/discretization.cpp
  src/linear_algebra.cpp
  src/model/boundaries.cpp
  src/model/flow.cpp
  src/model/physics.cpp
  src/model/wall_seal.cpp
  src/model/working_system.cpp
  src/monitor.cpp
  src/operator.cpp
  src/parallel.cpp
  src/resources.cpp
  src/simulation.cpp
  src/solution.cpp
  src/space/basis.cpp
  src/space/frame.cpp
  src/space/hosts.cpp
  src/space/quadrature.cpp
  src/space/sampler.cpp
  src/space/space.cpp
  src/space/stiffness.cpp
  src/space/voices.cpp
  src/stepping/band_stepper.cpp
  src/stepping/runge_kutta.cpp
  src/stepping/schedule.cpp
  src/stepping/stencil.cpp
  src/stepping/stepper.cpp
  src/stepping/sweep.cpp
  src/stepping/time_step.cpp
  src/stepping/volume_source.cpp
  src/stepping/whole_cells.cpp
  src/storage/cell_set.cpp
  src/storage/halo.cpp
  src/storage/layout.cpp
  src/storage/partition.cpp
  src/storage/share.cpp
  src/storage/state_vectors.cpp
)
target_include_directories(kerf_solver PRIVATE src)
target_link_libraries(kerf_solver PUBLIC kerf::mesh Eigen3::Eigen PRIVATE OpenMP::OpenMP_CXX hwy::hwy)
# Eigen must not start threads of its own, or sums would depend on their number.
target_compile_definitions(kerf_solver PRIVATE EIGEN_DONT_PARALLELIZE
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_AVX3_DL|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)")
# These two include themselves once per instruction set.
set_source_files_properties(src/band/block_rows.cpp src/stepping/sweep.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

if(KERF_WITH_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI COMPONENTS CXX)
endif()
if(KERF_WITH_MPI AND MPI_CXX_FOUND)
  kerf_library(parallel src/ranks/with_mpi.cpp)
  target_link_libraries(kerf_parallel PRIVATE MPI::MPI_CXX)
  set(KERF_HAS_MPI ON CACHE INTERNAL "")
else()
  kerf_library(parallel src/ranks/without_mpi.cpp)
  set(KERF_HAS_MPI OFF CACHE INTERNAL "")
endif()
target_include_directories(kerf_parallel PRIVATE src)
target_link_libraries(kerf_parallel PUBLIC kerf::solver)
