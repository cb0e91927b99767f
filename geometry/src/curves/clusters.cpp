#include "clusters.hpp"

#include "planar.hpp"

#include <map>

namespace kerf {

std::vector<std::size_t> cluster_points(std::span<const Point> points, double gap) {
  using Bucket = std::pair<double, double>;
  const Point origin = box_round(points).lower;
  std::multimap<Bucket, std::size_t> leaders;
  std::vector<std::size_t> clusters(points.size());
  for (std::size_t k = 0; k < points.size(); ++k) {
    const Vector offset = points[k] - origin;
    const Bucket own{std::floor(offset.x / gap), std::floor(offset.y / gap)};
    clusters[k] = k;
    for (const double column : {own.first - 1, own.first, own.first + 1}) {
      for (auto near = leaders.lower_bound({column, own.second - 1});
           near != leaders.end() && near->first <= Bucket{column, own.second + 1}; ++near) {
        if (norm(points[near->second] - points[k]) <= gap) {
          clusters[k] = std::min(clusters[k], near->second);
        }
      }
    }
    if (clusters[k] == k) {
      leaders.emplace(own, k);
    }
  }
  return clusters;
}

} // namespace kerf
