kerf_test(case-file SOURCES case_test.cpp expression_test.cpp LIBRARIES kerf_app_common)
