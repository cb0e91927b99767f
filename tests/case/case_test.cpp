#include "support/files.hpp"
#include "support/refusal.hpp"
#include "support/shared.hpp"

#include <kerf/case/case.hpp>

#include <boost/test/unit_test.hpp>

#include <array>

namespace kerf {
namespace {

constexpr std::string_view small_case = R"toml([constants]
n = 4
[grid]
lower = [0, 0]
upper = [1, "sqrt(n)"]
cells = ["n", "2*n"]
[[shape]]
name = "cut"
line = { through = [0.25, 0], degrees = 40 }
[equation]
type = "acoustics"
[solution]
exact = ["x + y*t", 0, "n"]
[boundary]
default = "wall"
[time]
end = 0.5
)toml";

Case case_with(const std::vector<std::string>& settings) {
  return parse_case(std::string(small_case), "case.toml", settings, CaseUse::solve);
}

Case case_edited(const std::string& from, const std::string& to) {
  std::string text(small_case);
  return parse_case(text.replace(text.find(from), from.size(), to), "case.toml", {},
                    CaseUse::solve);
}

double degrees_of_cut(const Case& input) {
  return std::get<HalfPlane>(read_shapes(input, {}).at(0).outline).degrees;
}

} // namespace

BOOST_AUTO_TEST_SUITE(case_file)

BOOST_AUTO_TEST_CASE(gives_the_problem) {
  const Case input =
      case_with({"point_source.0={position=[0.1,1],signal=['2*t',0,1]}",
                 "output.probes={z=[0,1],a=[0,0.5]}", "boundary.top.inflow=[1,2,'t']"});
  BOOST_TEST(input.grid->upper.y == 2);
  BOOST_TEST(input.grid->cells[1] == 8);
  std::vector<double> values(3);
  input.problem.exact({1, 2}, 3, values);
  BOOST_TEST(values == (std::vector<double>{7, 0, 4}));
  input.problem.point_sources.at(0).signal(3, values);
  BOOST_TEST(values == (std::vector<double>{6, 0, 1}));
  std::get<Inflow>(input.problem.boundaries.at("top")).state({}, 9, values);
  BOOST_TEST(values == (std::vector<double>{1, 2, 9}));
  BOOST_TEST(input.output.probe_names == (std::vector<std::string>{"z", "a"}));
  BOOST_TEST(!input.output.directory);
}

BOOST_AUTO_TEST_CASE(gives_fields_that_take_many_points) {
  const Problem problem = case_with({"solution.initial=[1,2,3]", "solution.source=[1,2,3]",
                                     "boundary.top.inflow=[1,2,3]"})
                              .problem;
  for (const Field& field : {problem.exact, problem.initial, problem.source,
                             std::get<Inflow>(problem.boundaries.at("top")).state}) {
    BOOST_TEST(field.target<BatchField>() != nullptr);
  }
}

BOOST_AUTO_TEST_CASE(compares_as_c_does, test::needs_shared()) {
  const auto file = test::shared_dir() / "faults/compare-precedence.toml";
  BOOST_TEST(read_case(file, {}, CaseUse::mesh).grid.value().upper.x == 2);
}

BOOST_AUTO_TEST_CASE(keeps_a_constant_velocity_on_the_fast_path) {
  const auto equation = [](const std::string& velocity) {
    return case_with({"equation={type='advection'," + velocity + "}", "solution.exact=x"})
        .problem.equation;
  };
  BOOST_TEST(std::get<Advection>(equation("velocity=['1/n',1]")).velocity.x == 0.25);
  BOOST_TEST(std::get<VelocityField>(equation("velocity=['-y','x']")).velocity({1, 2}).x == -2);
  BOOST_TEST(std::get<StreamFunction>(equation("stream_function='x*y'")).psi({3, 2}) == 6);
}

BOOST_AUTO_TEST_CASE(is_overridden_by_settings) {
  for (const std::string key : {"shape.0", "shape[0]", "shape.cut", "shape.\"cut\""}) {
    BOOST_TEST(degrees_of_cut(case_with({key + ".line.degrees=30"})) == 30);
  }
  BOOST_TEST(case_with({"constants.n = 9"}).grid->cells[1] == 18);
  BOOST_TEST(case_with({"grid.cells[1]=3"}).grid->cells[1] == 3);
  BOOST_TEST(case_with({"time.end=1/n"}).problem.end_time == 0.25);
  BOOST_TEST((case_with({"scheme.stabilization=dod-paper"}).scheme.stabilization ==
              Stabilization::dod_paper));
  for (const std::string word : {"a b/c=d", "1e3", "true", "2024-01-31", "7#2"}) {
    BOOST_TEST(*case_with({"output.directory=" + word}).output.directory == word);
  }
  BOOST_TEST(read_shapes(case_with({"shape.1.level_set=x-y"}), {}).size() == 2U);
  BOOST_TEST(read_shapes(case_with({"shape.cut="}), {}).empty());
}

BOOST_AUTO_TEST_CASE(names_the_line_key_and_cause_of_a_mistake) {
  for (const auto& row : std::vector<std::array<std::string, 4>>{
           {"cells", "cels", "case.toml:6: grid.cels", "did you mean 'cells'"},
           {"[time]", "[tmie]", "case.toml:16: tmie", "did you mean 'time'"},
           {"degrees", "degree", "case.toml:9: shape[0].line.degree", "'degrees'"},
           {"acoustics", "accoustic", "case.toml:11: equation.type", "'acoustics'"},
           {"\"wall\"", "\"Wall\"", "case.toml:15: boundary.default", "'wall'"},
           {"y*t", "y*tt", "case.toml:13: solution.exact[0]", "unknown name 'tt'"},
           {", 0, ", ", ", "case.toml:13: solution.exact", "3 expressions, for p, vx, vy"},
           {"2*n", "n/3", "case.toml:6: grid.cells[1]", "whole number"},
           {"sqrt(n)", "-1", "case.toml:5: grid.upper", "above those of lower"},
           {"0.5", "nan", "case.toml:17: time.end", "finite"},
           {"0.5", "\"t\"", "case.toml:17: time.end", "cannot depend on t"},
           {"end = 0.5", "", "case.toml:16: time", "time.end is missing"},
           {"end =", "end\u00a0=", "case.toml:17", "no-break space"},
           {"0.5", "1/2", "case.toml:17", "end = 1/2"},
           {"[[shape]]", "[shape]", "case.toml:7: shape", "double brackets"},
           {"name = \"cut\"", "level_set = \"x\"", "case.toml:8: shape[0].level_set", "'line'"},
           {"[solution]", "A = [[1]]\n[solution]", "case.toml:12: equation.A", "sound_speed"}}) {
    test::check_refusal([&] { case_edited(row[0], row[1]); }, {row[2], row[3]});
  }
}

BOOST_AUTO_TEST_CASE(names_a_mistaken_setting) {
  for (const auto& row : std::vector<std::array<std::string, 2>>{
           {"scheme.clf=0.1", "case.toml (--set): scheme.clf: unknown key; did you mean 'cfl'"},
           {"scheme.degree=4", "from 0 to 3"},
           {"shape.cot.role=fluid", "did you mean 'cut'"},
           {"shape.2.role=fluid", "no item 2"},
           {"grid.cells=[4,", "not valid TOML"},
           {"grid.cells", "KEY=VALUE"},
           {"grid..cells=1", "not a key"},
           {"output.png.field=q", "unknown name 'q'"},
           {"equation={type='system',A=[[1,0]],B=[[1]]}", "square"}}) {
    test::check_refusal([&] { case_with({row[0]}); }, {row[1]});
  }
}

BOOST_AUTO_TEST_CASE(needs_only_the_tables_that_its_use_needs) {
  const std::string text(small_case);
  const std::string geometry = text.substr(0, text.find("[equation]"));
  BOOST_TEST(degrees_of_cut(parse_case(geometry, "a", {}, CaseUse::mesh)) == 40);
  test::check_refusal([&] { parse_case(geometry, "a", {}, CaseUse::solve); }, {"[equation]"});
  BOOST_TEST(!parse_case(text, "a", {"grid=", "shape="}, CaseUse::solve_on_given_mesh).grid);
  test::check_refusal([&] { case_with({"grid="}); }, {"[grid] is missing"});
}

BOOST_AUTO_TEST_CASE(reads_the_same_however_it_was_saved) {
  std::string windows = "\xEF\xBB\xBF";
  std::string wide = "\xFF\xFE";
  for (const char letter : small_case) {
    windows += letter == '\n' ? "\r\n" : std::string(1, letter);
    wide += {letter, '\0'};
  }
  const test::ScratchDir folder;
  for (const std::string& bytes : {windows, wide}) {
    BOOST_TEST(resolved_case(read_case(folder.write("a.toml", bytes), {}, CaseUse::solve), 0.4) ==
               resolved_case(case_with({}), 0.4));
  }
}

BOOST_AUTO_TEST_CASE(has_limits) {
  for (const int depth : {20, 100'000}) {
    std::string key = "a";
    for (int level = 0; level < depth; ++level) {
      key += ".a";
    }
    test::check_refusal([&] { case_edited("n = 4", key + " = 1"); }, {"case.toml:2", "nested"});
  }
}

BOOST_AUTO_TEST_CASE(is_resolved_into_text_that_reads_back) {
  const Case input =
      case_with({R"(output.probes={"a \"b\"\n\\" = [0.1, 1e-30]})", "shape.0.name=1"});
  const std::string text = resolved_case(input, 0.3);
  const Case again = parse_case(text, "elsewhere/case.toml", {}, CaseUse::solve);
  BOOST_TEST(again.output.probe_names.at(0) == "a \"b\"\n\\");
  BOOST_TEST(again.problem.probes.at(0).y == 1e-30);
  BOOST_TEST(*again.scheme.cfl == 0.3);
  BOOST_TEST(resolved_case(again, 0.3) == text);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf
