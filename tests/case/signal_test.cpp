#include "support/python.hpp"
#include "support/refusal.hpp"

#include <expression/structure.hpp>
#include <file/case_tables.hpp>
#include <file/impedance_table.hpp>
#include <signal/formats.hpp>

#include <cmath>
#include <numbers>

namespace kerf::test {
namespace {

constexpr double turn = 2 * std::numbers::pi;
using Curve = std::function<double(double)>;

SampledSignal sampled(const Curve& curve, const Curve& time_of, int count) {
  std::vector<double> times;
  std::vector<double> values;
  for (int k = 0; k < count; ++k) {
    times.push_back(time_of(k));
    values.push_back(curve(times.back()));
  }
  return {times, values};
}

double largest_gap(const Curve& a, const Curve& b, double from, double to) {
  constexpr int points = 9973;
  double largest = 0;
  for (int k = 0; k <= points; ++k) {
    const double time = std::lerp(from, to, static_cast<double>(k) / points);
    const double gap = std::abs(a(time) - b(time));
    largest = gap <= largest || std::isnan(largest) ? largest : gap;
  }
  return largest;
}

Case case_with(const ScratchDir& folder, const std::string& tables, CaseUse use = CaseUse::solve) {
  return parse_case(tables + R"(
    [grid]
    lower = [0, 0]
    upper = [1, 1]
    cells = [4, 4]
    [equation]
    type = "acoustics"
    [solution]
    initial = [0, 0, 0]
    [time]
    end = 1)",
                    folder.path() / "case.toml", {}, use);
}

Expressions formula(const std::string& text, const Scope& scope = {}) {
  return {{{text, "key"}}, {"x", "y", "t"}, scope};
}

Curve in_time(const Expressions& expression) {
  return [expression](double t) { return expression(std::array{0.0, 0.0, t}); };
}

} // namespace

BOOST_AUTO_TEST_SUITE(signals)

BOOST_AUTO_TEST_CASE(even_samples_give_a_sine_up_to_half_the_nyquist_frequency) {
  for (const auto& [frequency, limit] :
       {std::pair{1000.0, 1e-9}, {5000.0, 4e-6}, {11025.0, 4e-4}}) {
    const Curve sine = [f = frequency](double t) { return std::sin(turn * f * t + 0.4); };
    const SampledSignal signal = sampled(sine, [](double k) { return k / 44100; }, 44101);
    BOOST_TEST(largest_gap(signal, sine, 16 / 44100.0, 1 - 16 / 44100.0) < limit);
    BOOST_TEST(signal.duration() == 1);
    BOOST_TEST(signal(-1e-12) == 0);
    BOOST_TEST(signal(1 + 1e-12) == 0);
    BOOST_TEST(largest_gap(signal, [](double) { return 0.0; }, 0, 1) <= signal.bound(0, 1));
  }
}

BOOST_AUTO_TEST_CASE(a_range_holds_all_values_and_shrinks_with_its_times) {
  const Curve wave = [](double t) { return std::cos(9 * t); };
  const SampledSignal signal = sampled(wave, [](double k) { return k / 20; }, 21);
  for (const double from : {-0.01, 0.0, 0.17, 0.5, 0.995}) {
    for (const double length : {0.0, 1e-4, 0.02, 0.4}) {
      const auto [lower, upper] = signal.range(from, from + length);
      for (int k = 0; k <= 16; ++k) {
        BOOST_TEST(signal(from + length * k / 16) >= lower);
        BOOST_TEST(signal(from + length * k / 16) <= upper);
      }
      if (from >= 0 && from + length <= 1) {
        BOOST_TEST(upper - lower <= 25 * length + 1e-12);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_cubic_is_exact_from_end_to_end) {
  const Curve cubic = [](double t) { return 2 - t + 0.3 * t * t - 0.01 * t * t * t; };
  for (const double jitter : {0.0, 0.3}) {
    const Curve time_of = [=](double k) { return k - 3 + jitter * std::sin(k * k); };
    BOOST_TEST(largest_gap(sampled(cubic, time_of, 40), cubic, time_of(0), time_of(39)) < 1e-11);
  }
  BOOST_TEST(std::abs(SampledSignal({1, 3}, {2, 6})(1.5) - 3) < 1e-14);
}

BOOST_AUTO_TEST_CASE(the_curvature_does_not_jump) {
  for (const double jitter : {0.0, 0.3}) {
    const Curve time_of = [=](double k) { return k + jitter * std::sin(k * k); };
    const SampledSignal f = sampled([](double t) { return std::sin(t * t); }, time_of, 40);
    for (int k = 1; k < 39; ++k) {
      const auto curvature = [&, t = time_of(k)](double h) {
        return (f(t) - 2 * f(t + h) + f(t + 2 * h)) / (h * h);
      };
      BOOST_TEST(std::abs(curvature(1e-5) - curvature(-1e-5)) < 0.01);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_typed_step_does_not_swing) {
  const SampledSignal step({0, 1, 1.001, 2, 3}, {0, 0, 1, 1, 1});
  BOOST_TEST(largest_gap(step, [](double) { return 0.0; }, 0, 1) < 1e-12);
  BOOST_TEST(largest_gap(step, [](double) { return 1.0; }, 1.001, 3) < 1e-12);
}

BOOST_AUTO_TEST_CASE(reads_the_wav_files_of_python_and_refuses_damaged_ones) {
  const ScratchDir folder;
  run_python(folder, R"(
sine = 0.5 * np.sin(2 * np.pi * 200 * np.arange(801) / 8000)
def pcm(name, width, *channels):
    levels = np.rint(np.stack(channels, 1).ravel() * 2.0 ** (8 * width - 1)) + 128 * (width == 1)
    with wave.open(name, 'wb') as file:
        file.setparams((len(channels), width, 8000, 0, 'NONE', ''))
        file.writeframes(b''.join(int(n).to_bytes(width, 'little', signed=width > 1) for n in levels))
def floats(name, values, size=None):
    data, width = values.tobytes(), values.itemsize
    form = struct.pack('<IHHIIHH', 16, 3, 1, 8000, 8000 * width, width, 8 * width)
    open(name, 'wb').write(b'RIFF' + struct.pack('<I', size or 36 + len(data)) + b'WAVEfmt ' + form
                           + b'data' + struct.pack('<I', size or len(data)) + data)
for width in 1, 2, 3, 4:
    pcm(f'{8 * width}.wav', width, sine)
pcm('stereo.wav', 2, 0 * sine, sine)
pcm('none.wav', 2, sine[:0])
floats('float.wav', sine.astype('<f4'))
floats('double.wav', sine)
floats('piped.wav', sine, 0xffffffff)
sine[7] = np.nan
floats('nan.wav', sine))");
  const Curve sine = [](double t) { return 0.5 * std::sin(turn * 200 * t); };
  const auto read = [&](const std::string& name, const SignalOptions& options = {}) {
    return read_signal(folder.path() / name, options);
  };
  for (const auto& [name, limit] : {std::pair{"8.wav", 1e-2},
                                    {"16.wav", 4e-5},
                                    {"24.wav", 2e-7},
                                    {"32.wav", 2e-9},
                                    {"float.wav", 1e-7},
                                    {"double.wav", 1e-9},
                                    {"piped.wav", 1e-9}}) {
    BOOST_TEST(largest_gap(read(name), sine, 0.002, 0.098) < limit, name);
    BOOST_TEST(read(name).duration() == 0.1);
  }
  BOOST_TEST(read("stereo.wav", {.channel = 2}).digest() == read("16.wav").digest());
  check_refusal([&] { read("stereo.wav"); }, {"stereo.wav", "2 channels", "key channel"});
  check_refusal([&] { read("stereo.wav", {.channel = 3}); }, {"no channel 3"});
  check_refusal([&] { read("none.wav"); }, {"none.wav", "empty"});
  check_refusal([&] { read("nan.wav"); }, {"sample 8 is NaN"});
  check_refusal([&] { read(folder.write("text.wav", "0,1\n1,2\n")); }, {"does not start as a WAV"});
  const std::string whole = read_file(folder.path() / "16.wav");
  for (const std::size_t length : std::vector<std::size_t>{4, 20, 43, 44, 900, whole.size() - 1}) {
    check_refusal([&] { parse_signal(whole.substr(0, length), {}); }, {"truncated"});
  }
}

BOOST_AUTO_TEST_CASE(reads_tables_however_they_are_saved) {
  const std::uint64_t expected = SampledSignal({0, 0.5, 2}, {1, -2.5, 3}).digest();
  for (const char* text :
       {"0,1\n0.5,-2.5\n2,3", "\xEF\xBB\xBFtime,p\r\n0,1\r\n,\r\n0.5,-2.5\r\n2,3\r\n",
        "A pulse of 5 ms\nt;p\n0;1\n0,5;-2,5\n2;3\n", "# t p\n0 1\n5e-1 -2.5\n2 3\n",
        ",t,p\n0,0,1\n1,0.5,-2.5\n2,2,3\n", "p,Time (s)\n1,0\n-2.5,0.5\n3,2\n",
        "t,p,note\n0,1,checked\n0.5,-2.5,\n2,3,run 2\n"}) {
    BOOST_TEST(parse_signal(text, {}).digest() == expected, text);
  }
  BOOST_TEST(parse_signal("t (ms),a,b\n0,7,1\n500,7,-2.5\n2000,7,3", {2, 1e-3}).digest() ==
             expected);
  for (const auto& [text, cause] :
       {std::pair{"", "empty"},
        {"t,p\n", "no table"},
        {"t,p,q\n0,1,lost\n1,2,3\n", "line 2: \"lost\" is not"},
        {"0,1\n", "this has 1"},
        {"t,p\n#REF!,1\n1,2\n2,3\n", "line 2: \"#REF!\" is not a number"},
        {"1\n2\n3\n", "only one"},
        {"0,1\n1,nan\n2,0\n", "line 2: column 2 is empty or NaN"},
        {"0,1\n1,2\n1,3\n", "line 3: the times must rise"},
        {"0,1\n1,2\n2", "line 3"},
        {"0,1,2\n1,2,3\n", "key channel"},
        {"Time,A\n(ms),(V)\n0,1\n1,2\n", "time_scale"},
        {"fLaC", "convert the file to WAV"}}) {
    check_refusal([bytes = text] { parse_signal(bytes, {}); }, {cause});
  }
}

BOOST_AUTO_TEST_CASE(a_case_calls_them_in_any_expression) {
  const ScratchDir folder;
  const auto file = folder.write("ramp.csv", "0,0\n1,2\n");
  const std::string tables = "signals.ramp.file = 'ramp.csv'\ndefinitions.wave = 'ramp(t - x)'\n";
  BOOST_TEST(case_with(folder, tables).signals.at("ramp").duration() == 1);
  check_mentions(resolved_case(case_with(folder, tables), 0.2), {file.string()});
  const auto in_case = [&](const std::string& text) { // outlives its case
    return formula(text, case_with(folder, tables).source->scope);
  };
  BOOST_TEST(std::abs(in_case("wave + ramp(0.5)")(std::array{0.5, 0.0, 0.75}) - 1.5) < 1e-14);

  const Field moving = structured_field(in_case("wave"));
  double bound = 0;
  structure_of(moving)->bound({{{2, 0}, {3, 1}}, 0, 1}, {&bound, 1});
  BOOST_TEST(bound == 0);
  structure_of(moving)->bound({{{0, 0}, {3, 1}}, 0, 1}, {&bound, 1});
  BOOST_TEST(bound >= 2);
  const Field standing = structured_field(in_case("exp(-x*y)*(ramp(t) + ricker(2, t))"));
  BOOST_TEST(structure_of(standing)->terms({{{0, 0}, {1, 1}}, 0, 1}).value().size() == 1);

  check_refusal([&] { in_case("rump(t)"); }, {"did you mean 'ramp'"});
  check_refusal([&] { in_case("ramp"); }, {"needs brackets"});
  check_refusal([&] { in_case("ramp(t, x)"); }, {"takes one argument"});
  check_refusal([&] { case_with(folder, tables + "constants.ramp = 1"); },
                {"already has a meaning"});
  check_refusal([&] { case_with(folder, "signals.a = { file = 'ramp.csv', channel = 'a(0)' }"); },
                {"signals.a", "itself"});

  std::filesystem::remove(file);
  BOOST_TEST(case_with(folder, tables + "boundary.left.inflow = ['wave', 0, 0]", CaseUse::mesh)
                 .signals.empty());
  check_refusal([&] { case_with(folder, tables); },
                {"case.toml:1: signals.ramp.file", "ramp.csv", "cannot read"});
}

BOOST_AUTO_TEST_CASE(pulses_are_built_in_and_leave_their_names_free) {
  const Curve ricker = in_time(formula("ricker(25, t)"));
  BOOST_TEST(ricker(0) == 1);
  BOOST_TEST(std::abs(ricker(std::numbers::sqrt2 / (turn * 25))) < 1e-15);
  BOOST_TEST(std::abs(ricker(-std::sqrt(6) / (turn * 25)) + 2 * std::exp(-1.5)) < 1e-15);
  const Curve burst = [](double t) {
    return t < 0 || t > 0.35 ? 0 : (1 - std::cos(turn * t / 0.35)) / 2 * std::sin(turn * 10 * t);
  };
  BOOST_TEST(largest_gap(in_time(formula("tone_burst(10, 3.5, t)")), burst, -1, 1) < 1e-13);
  check_refusal([] { formula("tone_burst(10, t)"); }, {"tone_burst(f, cycles, t) takes 3"});
  check_refusal([] { formula("tone_burst(10, 0, t)"); }, {"above 0"});

  const ScratchDir folder;
  const Case own = case_with(folder, "constants.tone_burst = 3\ndefinitions.ricker = '2*t'");
  BOOST_TEST(in_time(formula("tone_burst*ricker + ricker(1, 0)", own.source->scope))(5) == 31);
}

BOOST_AUTO_TEST_CASE(impedance_tables_rise) {
  const std::vector<std::pair<double, std::complex<double>>> rows{{100, {2, -3.5}}, {200, {1, 4}}};
  const ScratchDir folder;
  const auto read = [&](const char* text) {
    return read_impedance_table(folder.write("z.csv", text)).rows;
  };
  BOOST_TEST((read("imag,real,f\n-3.5,2,100\n4,1,200\n") == rows));
  BOOST_TEST((read("100,2,-3.5\n200,1,4\n") == rows));
  BOOST_TEST((read("f (Hz);Re Z;Im Z\n200;1;4\n100;2;-3,5\n") == rows));
  for (const auto& [text, cause] : {std::pair{"100,2\n200,1\n", "expected 3 columns"},
                                    {"-1,2,1\n200,1,1\n", "line 1: the frequency -1 is negative"},
                                    {"1,2,1\n3,1,1\n2,1,1\n", "line 3: the frequency 2 follows 3"},
                                    {"1,2,1\n3,1,\n", "line 2: column 3"},
                                    {"f (kHz),re,im\n1,2,1\n", "in Hz"},
                                    {"f,abs,phase\n1,2,1\n", "phase"},
                                    {"f,im,z\n1,2,1\n", "order of columns"}}) {
    check_refusal([&, bytes = text] { read(bytes); }, {"z.csv: ", cause});
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
