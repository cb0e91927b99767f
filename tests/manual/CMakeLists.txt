add_test(NAME manual COMMAND ${KERF_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/check_manual.py
  ${PROJECT_SOURCE_DIR} $<TARGET_FILE_DIR:kerf-solve>)
set_tests_properties(manual PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive)
