#include <kerf/solver/snapshot.hpp>

#include "solution_painter.hpp"
#include "solution_writer.hpp"

namespace kerf {

void write_solution(const std::filesystem::path& vtu_file, const Simulation& simulation) {
  SolutionWriter(simulation).write(vtu_file);
}

void write_solution_picture(const std::filesystem::path& file, const Simulation& simulation,
                            const SolutionPicture& picture) {
  SolutionPainter(simulation, picture).write(file);
}

} // namespace kerf
