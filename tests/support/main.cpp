#define BOOST_TEST_MODULE kerf
#include <boost/test/unit_test.hpp>
