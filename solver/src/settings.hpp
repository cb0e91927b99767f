#pragma once

#include "media/media.hpp"

namespace kerf {

/// Throws ProblemError.
void check_degree(int degree);
/// Throws ProblemError for what can be refused without looking at the mesh.
void check_settings(const Problem& problem, const Scheme& scheme);

/// Throws ProblemError if the scheme cannot solve the problem's equation.
Media checked_media(const Mesh& mesh, const Problem& problem, const Scheme& scheme,
                    const Threads& threads);

} // namespace kerf
