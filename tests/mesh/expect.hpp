#pragma once

#include <kerf/mesh/summary.hpp>

#include <support/hard_cases.hpp>

#include <boost/test/unit_test.hpp>

#include <string>

namespace kerf::test {

/// Checks every invariant cell by cell through the public interface, and that the summary agrees.
MeshSummary expect_sound(const Mesh& mesh);

/// Meshes the shapes and checks the result.
inline MeshSummary sound_summary(const Grid& grid, const std::vector<Shape>& shapes) {
  return expect_sound(make_mesh(grid, shapes));
}

/// Zero for a name that has no face.
double boundary_length(const MeshSummary& summary, std::string_view name);

/// The shoelace formula: positive for an anticlockwise ring.
double ring_area(const Ring& ring);

inline auto within(double relative) { return boost::test_tools::tolerance(relative); }

/// The message of the error that `work` throws, or nothing.
template <class Error = InputError, class Work> std::string error_from(const Work& work) {
  try {
    work();
  } catch (const Error& error) {
    return error.what();
  }
  return {};
}

inline void expect_words(const std::string& message, std::string_view words) {
  BOOST_TEST(message.find(words) != std::string::npos,
             '"' << message << "\" should hold \"" << words << '"');
}

} // namespace kerf::test
