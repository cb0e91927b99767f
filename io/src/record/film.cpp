#include "film.hpp"

#include "file_names.hpp"

#include "storage/atomic_file.hpp"
#include "view/png.hpp"

#include <algorithm>
#include <fstream>

namespace kerf {
namespace {

struct KeptHead {
  double time = 0;
  Box box{};
  std::array<double, 2>
      range{}; ///< Without the few pixels at a source, which would wash out the rest.
};

std::array<double, 2> usual_range(std::vector<float> values) {
  constexpr std::size_t one_in = 1000;
  std::erase_if(values, [](float value) { return !std::isfinite(value); });
  if (values.empty()) {
    return {};
  }
  const auto ranked = [&](std::size_t place) {
    std::ranges::nth_element(values, values.begin() + static_cast<std::ptrdiff_t>(place));
    return static_cast<double>(values[place]);
  };
  return {ranked(values.size() / one_in), ranked(values.size() - 1 - values.size() / one_in)};
}

template <class Item> void read_items(std::istream& file, std::span<Item> items) {
  file.read(reinterpret_cast<char*>(items.data()),
            static_cast<std::streamsize>(items.size_bytes()));
}

template <class Item> std::string_view bytes_in(std::span<const Item> items) {
  return {reinterpret_cast<const char*>(items.data()), items.size_bytes()};
}

} // namespace

void keep_for_film(const std::filesystem::path& folder, std::int64_t frame, double time,
                   const Raster& raster) {
  std::vector<float> values(raster.values.size());
  std::ranges::transform(raster.values, values.begin(), [](double value) {
    return static_cast<float>(std::clamp(value, -1e38, 1e38));
  });
  const KeptHead head{time, raster.box, usual_range(values)};
  storage::AtomicFile file(folder / kept_frame_name(frame));
  file.append(bytes_in<KeptHead>({&head, 1}));
  file.append(bytes_in<float>(values));
  file.commit();
}

void write_film(const std::filesystem::path& folder, std::int64_t frames,
                const SolutionPainter& painter) {
  Raster raster = painter.raster();
  std::vector<float> values(raster.values.size());
  std::vector<std::filesystem::path> kept;
  std::array range{HUGE_VAL, -HUGE_VAL};
  KeptHead head;
  for (std::int64_t frame = 0; frame < frames; ++frame) {
    const std::filesystem::path path = folder / kept_frame_name(frame);
    std::ifstream file(path, std::ios::binary);
    read_items<KeptHead>(file, {&head, 1});
    if (file && std::filesystem::file_size(path) == sizeof(head) + std::span(values).size_bytes() &&
        head.box.lower == raster.box.lower && head.box.upper == raster.box.upper) {
      kept.push_back(path);
      range = {std::min(range[0], head.range[0]), std::max(range[1], head.range[1])};
    }
  }
  if (kept.empty()) {
    return;
  }
  if (const double largest = std::max(-range[0], range[1]);
      std::min(-range[0], range[1]) > 0.1 * largest) {
    range = {-largest, largest};
  }
  const int per_second = static_cast<int>(std::clamp<std::size_t>(kept.size() / 5, 3, 25));
  storage::AtomicFile film(folder / film_name);
  for (std::size_t number = 0; number < kept.size(); ++number) {
    std::ifstream file(kept[number], std::ios::binary);
    read_items<KeptHead>(file, {&head, 1});
    read_items<float>(file, values);
    if (!file) {
      film.fail("cannot read " + kept[number].string());
    }
    std::ranges::copy(values, raster.values.begin());
    FieldPicture style = painter.style_at(head.time);
    style.range = style.range.value_or(range);
    film.append(animation_frame(painter.draw(film_name, raster, style)->png(), number, kept.size(),
                                per_second));
  }
  film.commit();
}

void drop_kept_frames(const std::filesystem::path& folder, std::int64_t frames) {
  for (std::int64_t frame = 0; frame < frames; ++frame) {
    std::error_code ignored;
    std::filesystem::remove(folder / kept_frame_name(frame), ignored);
  }
}

} // namespace kerf
