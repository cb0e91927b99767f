#pragma once

#include <kerf/geometry/read.hpp>

#include <map>

namespace kerf {

/// A name in the form in which it is compared: in capitals, in any script.
std::string folded_name(std::string_view name);

/// The layers that the user names, and those that a reader finds.
class LayerChoice {
public:
  LayerChoice() = default;
  explicit LayerChoice(const std::vector<std::string>& names);

  /// Whether any layer was named.
  [[nodiscard]] bool is_made() const { return !names_.empty(); }
  [[nodiscard]] bool names(std::string_view layer) const {
    return is_made() && names_.contains(folded_name(layer));
  }

  /// Enters a layer that has curves.
  void add(const std::string& layer, bool used);
  [[nodiscard]] const std::vector<GeometryLayer>& found() const { return found_; }

  /// Refuses a name that no layer has.
  void check_names() const;
  /// To follow a refusal: the list of layers, where a choice among them might help.
  [[nodiscard]] std::string advice() const;

private:
  std::map<std::string, std::string> names_; ///< Folded, and as typed.
  std::map<std::string, std::size_t> positions_;
  std::vector<GeometryLayer> found_;
};

} // namespace kerf
