#include "state/cell_properties.hpp"

#include <algorithm>

namespace kerf {

CellProperties::CellProperties(const Media& media, const Layout& layout, int degree,
                               const Threads& threads)
    : media_(media), layout_(layout) {
  for (const ZoneId zone : media.zones()) {
    const Matter& matter = media.matter(zone);
    graded_.push_back(matter.is_graded());
    if (matter.is_graded() && !scales_) { // kernels divide by what lies in spare slots too
      const std::size_t stride = chunk_count(layout.slot_count(), block_width) * block_width;
      scale_count_ = matter.named()->scale_count();
      has_impedances_ = degree == 0 && matter.named()->kind == NamedEquation::Kind::sound;
      const std::size_t planes = scale_count_ + (has_impedances_ ? 1 : 0);
      std::fill_n(scales_.emplace(planes, stride)[0], planes * stride, 1.0);
    }
    damping_.resize(std::max(damping_.size(), matter.damping_varies() ? layout.slot_count() : 0));
  }
  extremes_.resize(graded_.size());
  if (!scales_ && damping_.empty()) {
    return;
  }
  const auto stretches = layout.near_stretches();
  threads.for_chunks(stretches.size(), 1, [&](std::size_t index, std::size_t /*end*/) {
    const Stretch& stretch = stretches[index];
    for (std::size_t offset = 0; offset < stretch.count; ++offset) {
      sample(media, stretch.first + offset, stretch.slot + offset);
    }
  });
  find_extremes();
}

void CellProperties::sample(const Media& media, CellId cell, std::size_t slot) {
  const Matter& matter = media.matter(media.zone(cell));
  if (matter.is_graded()) {
    const Scales found = matter.named()->scales(media.values(cell));
    for (std::size_t plane = 0; plane < scale_count_; ++plane) {
      (*scales_)[plane][slot] = found.*Scales::all[plane];
    }
    if (has_impedances_) {
      (*scales_)[scale_count_][slot] = found.potential / found.velocity;
    }
  }
  if (matter.damping_varies()) {
    damping_[slot] = media.damping(cell);
  }
}

void CellProperties::update(const Media& media, std::span<const CellId> cells) {
  for (const CellId cell : cells) {
    if (layout_.own().contains(cell) && is_graded(cell)) {
      sample(media, cell, layout_.slot(cell));
    }
  }
}

Scales CellProperties::scales_at(std::size_t slot) const {
  Scales found;
  for (std::size_t plane = 0; plane < scale_count_; ++plane) {
    found.*Scales::all[plane] = (*scales_)[plane][slot];
  }
  return found;
}

void CellProperties::find_extremes() {
  for (const Stretch& stretch : layout_.own_stretches()) {
    Extremes& most = extremes_[media_.zone(stretch.first).value()];
    const bool graded = is_graded(stretch.first);
    for (std::size_t slot = stretch.slot; slot < stretch.slot + stretch.count; ++slot) {
      if (graded) {
        const auto [potential, velocity, bulk, shear] = scales_at(slot);
        most.speed = std::max(most.speed, potential * velocity);
        most.slowness = std::max(most.slowness, 1 / (velocity * (shear > 0 ? shear : potential)));
      }
      most.damping = std::max(most.damping, damping_.empty() ? 0 : damping_[slot]);
    }
  }
}

const Variables& CellProperties::variables(CellId cell) const {
  const ZoneId zone = media_.is_mixed() ? media_.zone(cell) : ZoneId(0);
  if (!graded_[zone.value()]) {
    return media_[zone].variables;
  }
  thread_local Variables found;
  media_.matter(zone).named()->set_variables(scales_at(layout_.slot(cell)), found);
  return found;
}

std::size_t CellProperties::bytes() const {
  return sizeof(double) * damping_.size() + (scales_ ? scales_->bytes() : 0);
}

} // namespace kerf
