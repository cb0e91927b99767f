add_test(NAME python COMMAND ${KERF_PYTHON} -B -m pytest -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(python PROPERTIES TIMEOUT 1800 ENVIRONMENT
  "OMP_WAIT_POLICY=passive;MPLBACKEND=agg;PYTHONPATH=${PROJECT_BINARY_DIR}/python;KERF_PROGRAMS=$<TARGET_FILE_DIR:kerf-solve>")
