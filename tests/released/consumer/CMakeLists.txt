# A project of a Kerf user. The tests build it against an installed Kerf, and with FetchContent.
cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES CXX)

if(KERF_REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(kerf GIT_REPOSITORY ${KERF_REPOSITORY} GIT_TAG ${KERF_TAG})
  FetchContent_MakeAvailable(kerf)
else()
  find_package(kerf 0.1 REQUIRED)
endif()

add_executable(disc disc.cpp)
target_link_libraries(disc PRIVATE kerf::geometry kerf::mesh kerf::solver)

enable_testing()
add_test(NAME disc COMMAND disc)

if(NOT KERF_REPOSITORY)
  find_package(kerf 0.1 REQUIRED COMPONENTS io parallel)
  add_executable(custom custom.cpp)
  target_link_libraries(custom PRIVATE kerf::solver kerf::solver_io kerf::parallel)
  add_test(NAME custom COMMAND custom)

  find_package(kerf 0.1 REQUIRED COMPONENTS case)
  add_executable(case case.cpp)
  target_link_libraries(case PRIVATE kerf::case)
  add_test(NAME case COMMAND case)
endif()
