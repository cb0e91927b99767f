find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(hwy 1.0 REQUIRED)

kerf_library(solver
  src/analyse/analyser.cpp
  src/analyse/channels.cpp
  src/analyse/crossings.cpp
  src/analyse/data_span.cpp
  src/analyse/entering_waves.cpp
  src/analyse/far_field.cpp
  src/analyse/field_maps.cpp
  src/analyse/harmonic_inversion.cpp
  src/analyse/peak_map.cpp
  src/analyse/port_waves.cpp
  src/analyse/responses.cpp
  src/analyse/ringing.cpp
  src/analyse/sampling.cpp
  src/analyse/wake.cpp
  src/assembled_operator.cpp
  src/cell_modes.cpp
  src/media/absorbing_wall.cpp
  src/media/acoustics.cpp
  src/media/admittance.cpp
  src/media/advection.cpp
  src/media/apertures.cpp
  src/media/averages.cpp
  src/media/boundaries.cpp
  src/media/branch_fit.cpp
  src/media/constant_system.cpp
  src/media/elastic.cpp
  src/media/equation_names.cpp
  src/media/flow_medium.cpp
  src/media/local_medium.cpp
  src/media/matter.cpp
  src/media/maxwell.cpp
  src/media/media.cpp
  src/media/named_equation.cpp
  src/media/placing.cpp
  src/media/plane_wave.cpp
  src/media/port_wave.cpp
  src/media/rough_cells.cpp
  src/media/system.cpp
  src/media/uniform_medium.cpp
  src/media/wall_fits.cpp
  src/media/wall_models.cpp
  src/media/wall_seal.cpp
  src/media/water_waves.cpp
  src/monitor.cpp
  src/numerics/adaptive_rule.cpp
  src/numerics/block_cholesky.cpp
  src/numerics/cell_axes.cpp
  src/numerics/communicator.cpp
  src/numerics/field_structure.cpp
  src/numerics/fields.cpp
  src/numerics/linear_algebra.cpp
  src/numerics/moment_fit.cpp
  src/numerics/panel_kernels.cpp
  src/numerics/panels.cpp
  src/numerics/quadrature.cpp
  src/numerics/runge_kutta.cpp
  src/numerics/sparse.cpp
  src/numerics/threads.cpp
  src/observe/blow_up.cpp
  src/observe/content.cpp
  src/observe/energy_watch.cpp
  src/observe/slant_check.cpp
  src/observe/solution.cpp
  src/operator/band_operator.cpp
  src/operator/bending.cpp
  src/operator/block_builder.cpp
  src/operator/block_rows.cpp
  src/operator/boundary_data.cpp
  src/operator/discretization.cpp
  src/operator/dispersion.cpp
  src/operator/face_flux.cpp
  src/operator/flow_kernel.cpp
  src/operator/graded_kernel.cpp
  src/operator/incident_check.cpp
  src/operator/incident_reach.cpp
  src/operator/lane_pool.cpp
  src/operator/layer_batches.cpp
  src/operator/layer_cells.cpp
  src/operator/layer_coupling.cpp
  src/operator/layer_profile.cpp
  src/operator/layer_seats.cpp
  src/operator/layer_slowing.cpp
  src/operator/layer_terms.cpp
  src/operator/layer_waves.cpp
  src/operator/layers.cpp
  src/operator/linings.cpp
  src/operator/migration.cpp
  src/operator/rim.cpp
  src/operator/rim_batches.cpp
  src/operator/rim_terms.cpp
  src/operator/share.cpp
  src/operator/shore.cpp
  src/operator/slowed_cells.cpp
  src/operator/spring_terms.cpp
  src/operator/springs.cpp
  src/operator/stencil.cpp
  src/operator/sweep.cpp
  src/operator/sweep_means.cpp
  src/operator/sweep_pairs.cpp
  src/operator/time_step.cpp
  src/operator/volume_terms.cpp
  src/operator/wall_sums.cpp
  src/operator/weak_form.cpp
  src/operator/zones.cpp
  src/resolution.cpp
  src/resources.cpp
  src/set_up_notes.cpp
  src/settings.cpp
  src/simulation.cpp
  src/space/basis.cpp
  src/space/cell_set.cpp
  src/space/data_course.cpp
  src/space/fine_rules.cpp
  src/space/location.cpp
  src/space/sampler.cpp
  src/space/space.cpp
  src/space/support.cpp
  src/stabilize/capacity.cpp
  src/stabilize/clusters.cpp
  src/stabilize/collar.cpp
  src/stabilize/hosts.cpp
  src/stabilize/plates.cpp
  src/stabilize/slowing.cpp
  src/stabilize/stiffness.cpp
  src/stabilize/surroundings.cpp
  src/stabilize/voices.cpp
  src/state/cell_properties.cpp
  src/state/halo.cpp
  src/state/layout.cpp
  src/state/partition.cpp
  src/state/state_vectors.cpp
  src/stepping/add_planes.cpp
  src/stepping/band_stepper.cpp
  src/stepping/inputs.cpp
  src/stepping/layer_stepper.cpp
  src/stepping/patches.cpp
  src/stepping/peak.cpp
  src/stepping/projected_shapes.cpp
  src/stepping/rim_stepper.cpp
  src/stepping/sampled_source.cpp
  src/stepping/schedule.cpp
  src/stepping/separated_source.cpp
  src/stepping/source_cells.cpp
  src/stepping/stage_operator.cpp
  src/stepping/stage_projector.cpp
  src/stepping/standing_features.cpp
  src/stepping/stepper.cpp
  src/stepping/volume_source.cpp
)
target_include_directories(kerf_solver PRIVATE src)
target_link_libraries(kerf_solver PUBLIC kerf::mesh Eigen3::Eigen PRIVATE OpenMP::OpenMP_CXX hwy::hwy)
# Eigen must not start threads of its own, or sums would depend on their number.
target_compile_definitions(kerf_solver PRIVATE EIGEN_DONT_PARALLELIZE
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_AVX3_DL|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)")
# These include themselves once per instruction set.
set_source_files_properties(src/numerics/panel_kernels.cpp
  src/operator/block_rows.cpp src/operator/layer_batches.cpp
  src/operator/rim_batches.cpp src/operator/sweep.cpp src/operator/sweep_pairs.cpp src/stepping/add_planes.cpp src/operator/sweep_means.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

if(KERF_WITH_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI COMPONENTS CXX)
endif()
if(KERF_WITH_MPI AND MPI_CXX_FOUND)
  kerf_library(parallel src/numerics/with_mpi.cpp)
  target_link_libraries(kerf_parallel PRIVATE MPI::MPI_CXX)
  set(KERF_HAS_MPI ON CACHE INTERNAL "")
else()
  kerf_library(parallel src/numerics/without_mpi.cpp)
  set(KERF_HAS_MPI OFF CACHE INTERNAL "")
endif()
target_include_directories(kerf_parallel PRIVATE src)
target_link_libraries(kerf_parallel PUBLIC kerf::solver)
