#pragma once

namespace kerf {

/// Asks for huge pages for the first part of the heap. A short run otherwise spends a tenth of its
/// time on page faults, for the many small numbers of the exact cut.
void prepare_heap();

} // namespace kerf
