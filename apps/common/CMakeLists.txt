find_package(Boost 1.74 REQUIRED COMPONENTS program_options)

add_library(kerf_app_common STATIC program.cpp)
target_include_directories(kerf_app_common PUBLIC ..)
target_compile_definitions(kerf_app_common PRIVATE KERF_VERSION="${PROJECT_VERSION}")
target_link_libraries(kerf_app_common PUBLIC kerf::case Boost::program_options fmt::fmt)
kerf_compile_options(kerf_app_common)
