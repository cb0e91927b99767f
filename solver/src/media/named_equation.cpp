#include "media/named_equation.hpp"

#include <cmath>

namespace kerf {

std::optional<NamedEquation> named_equation(const Equation& equation) {
  return std::visit(
      [](const auto& given) -> std::optional<NamedEquation> {
        if constexpr (requires { named(given); }) {
          return named(given);
        }
        return std::nullopt;
      },
      equation);
}

NamedEquation sound_like(const Eigen::Matrix2d& turn, NamedEquation::Source source) {
  NamedEquation equation{.components = {{&Scales::potential, source},
                                        {&Scales::velocity, source},
                                        {&Scales::velocity, source}},
                         .to_user = Matrix::Identity(3, 3)};
  equation.to_user.bottomRightCorner(2, 2) = turn;
  equation.from_user = equation.to_user.transpose();
  return equation;
}

ConstantSystem sound_system(double speed) {
  ConstantSystem sound{.a = Matrix::Zero(3, 3),
                       .b = Matrix::Zero(3, 3),
                       .variables = {},
                       .mirror = Matrix(Eigen::Vector3d(1, -1, -1).asDiagonal()),
                       .isotropic = ConstantSystem::Isotropic{speed, speed}};
  sound.a(0, 1) = sound.a(1, 0) = sound.b(0, 2) = sound.b(2, 0) = speed;
  return sound;
}

ConstantSystem solid_system(double bulk_speed, double shear_speed) {
  Matrix a = Matrix::Zero(5, 5);
  Matrix b = a;
  a(0, 2) = b(1, 2) = bulk_speed;
  a(0, 3) = a(1, 4) = b(0, 4) = shear_speed;
  b(1, 3) = -shear_speed;
  return {.a = a + a.transpose(),
          .b = b + b.transpose(),
          .variables = {},
          .mirror = Matrix(Eigen::Vector<double, 5>(1, 1, -1, -1, -1).asDiagonal()),
          .isotropic = ConstantSystem::Isotropic{std::hypot(bulk_speed, shear_speed), shear_speed}};
}

void NamedEquation::set_variables(const Scales& given, Variables& variables) const {
  variables.from_working = to_user;
  variables.to_working = from_user;
  variables.source_to_working = from_user;
  for (Eigen::Index a = 0; const auto [scale, source] : components) {
    variables.from_working.col(a) *= given.*scale;
    variables.to_working.row(a) /= given.*scale;
    variables.source_to_working.row(a) *=
        source == Source::on_unknown ? 1 / given.*scale : given.*scale;
    ++a;
  }
}

ConstantSystem NamedEquation::system(const PropertyValues& values) const {
  const Scales given = scales(values);
  ConstantSystem result =
      kind == Kind::sound ? sound_system(speed(values))
                          : solid_system(given.velocity * given.bulk, given.velocity * given.shear);
  result.isotropic->fastest = speed(values);
  set_variables(given, result.variables);
  return result;
}

} // namespace kerf
