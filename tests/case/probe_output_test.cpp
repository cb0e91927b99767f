#include "support/python.hpp"
#include "support/refusal.hpp"

#include <kerf/case/run.hpp>

#include <cmath>

namespace kerf::test {
namespace {

/// A uniform source on a torus, so that p is the integral of `drive` and vx that of `push`.
Case torus(const ScratchDir& folder, std::vector<std::string> settings) {
  settings.push_back("output.directory=" + (folder.path() / "out").string());
  return parse_case(R"case(
    [definitions]
    drive = "2*pi*500*cos(2*pi*500*t)"
    push = 0
    [grid]
    lower = [0, 0]
    upper = [1, 1]
    cells = [4, 4]
    periodic = [true, true]
    [equation]
    type = "acoustics"
    sound_speed = 5000
    [scheme]
    degree = 2
    [solution]
    initial = [0, 0, 0]
    source = ["drive", "push", 0]
    [time]
    end = 0.02
    [output]
    frames = 0
    probes = { mic = [0.5, 0.5] })case",
                    folder.path() / "case.toml", settings);
}

constexpr const char* sound_reader = R"(
import csv
def sound(name):
    row, = (row for row in csv.DictReader(open('out/wav-scale.csv')) if row['file'] == name)
    with wave.open('out/' + name) as file:
        width, data = file.getsampwidth(), file.readframes(file.getnframes())
        levels = np.array([int.from_bytes(data[k:k + width], 'little', signed=True)
                           for k in range(0, len(data), width)]) / 2 ** (8 * width - 1)
        times = float(row['start']) + np.arange(len(levels)) / file.getframerate()
    return times, levels * float(row['full_scale']), abs(levels).max()
)";

} // namespace

BOOST_AUTO_TEST_SUITE(probe_output)

BOOST_AUTO_TEST_CASE(lines_and_rings_are_numbered_and_located) {
  const ScratchDir folder;
  const std::string row = "output.probes.row={from=[0.1,0.2],to=[0.9,0.6],count=5}";
  const Case input =
      torus(folder, {row, "output.probes.ring={center=[0.5,0.5],radius=0.25,count=4}",
                     "output.probes.arc={center=[0.5,0.5],radius=0.5,count=3,degrees=[90,270]}"});
  BOOST_TEST(input.problem.probes.size() == 13);
  for (const auto& [name, point] : {std::pair{"row_0", Point{0.1, 0.2}},
                                    {"row_1", {0.3, 0.3}},
                                    {"row_4", {0.9, 0.6}},
                                    {"ring_0", {0.75, 0.5}},
                                    {"ring_3", {0.5, 0.25}},
                                    {"arc_1", {0, 0.5}},
                                    {"arc_2", {0.5, 0}}}) {
    const std::vector<std::string>& names = input.output.probe_names;
    const Point found = input.problem.probes.at(std::ranges::find(names, name) - names.begin());
    BOOST_TEST(std::hypot(found.x - point.x, found.y - point.y) < 1e-15, name);
  }
  check_refusal([&] { run_case(torus(folder, {row, "output.probes.row.to=[1.1,0.5]"})); },
                {"output.probes.row: row_4: "});
  check_refusal([&] { torus(folder, {row, "output.probes.row_2=[0,0]"}); },
                {"already a probe named 'row_2'"});
  check_refusal([&] { torus(folder, {row, "output.probes.row.count=1"}); }, {"row.count"});
}

BOOST_AUTO_TEST_CASE(sound_keeps_its_band_and_does_not_alias) {
  const ScratchDir folder;
  // 4100 Hz would fold to 3900 Hz.
  run_case(torus(folder, {"definitions.drive=2*pi*(3200*cos(2*pi*3200*t) + 4100*cos(2*pi*4100*t))",
                          "scheme.cfl=0.02", "output.wav={rate=8000}"}));
  run_python(folder, sound_reader + std::string(R"(
t, p, loudest = sound('probe-mic.wav')
error = abs(p - np.sin(2 * np.pi * 3200 * t))[32:-32].max()
print(error)
assert len(t) == 161 and error < 1e-4 and abs(loudest - 0.9) < 1e-4, (len(t), error, loudest))"));

  run_case(torus(folder, {"definitions.push=drive*3", "output.probes={'a/b'=[0.5,0.5]}",
                          "output.wav={rate=1000000,field='vx',bits=24}"}));
  run_python(folder, sound_reader + std::string(R"(
t, vx, loudest = sound('probe-a%2Fb.wav')
error = abs(vx - 3 * np.sin(2 * np.pi * 500 * t)).max()
print(error)
assert len(t) == 20001 and error < 3e-4, (len(t), error))"));
  BOOST_TEST(std::filesystem::exists(folder.path() / "out/earlier-1/probe-mic.wav"));
  BOOST_TEST(std::filesystem::exists(folder.path() / "out/earlier-1/wav-scale.csv"));
}

BOOST_AUTO_TEST_CASE(probes_share_one_scale) {
  const ScratchDir folder;
  run_case(torus(folder,
                 {"equation.sound_speed=1e-9", "solution.initial=['x',0,0]", "definitions.drive=0",
                  "output.wav=true", "output.probes={row={from=[0.3,0.5],to=[0.6,0.5],count=2}}"}));
  run_python(folder, sound_reader + std::string(R"(
for name, level, share in ('probe-row_0.wav', 0.3, 0.45), ('probe-row_1.wav', 0.6, 0.9):
    t, p, loudest = sound(name)
    assert len(t) == 883 and abs(p - level).max() < 1e-4 and abs(loudest - share) < 1e-4)"));
}

BOOST_AUTO_TEST_CASE(a_restart_gives_the_whole_sound_and_notices_another_signal) {
  const ScratchDir folder;
  const auto out = folder.path() / "out";
  const auto input = [&](const char* samples) {
    return torus(folder, {"signals.voice.file=" + folder.write("v.csv", samples).string(),
                          "definitions.drive=voice(t)", "output.wav=true", "output.checkpoints=2"});
  };
  run_case(input("0,0\n0.005,1\n0.015,0\n"));
  const std::string whole = read_file(out / "probe-mic.wav");
  BOOST_TEST(whole.size() == 44 + 2 * 883);
  for (const char* checkpoint : {"checkpoint-0001.h5", "checkpoint-0002.h5"}) {
    std::filesystem::remove(out / "probe-mic.wav");
    run_case(input("t;p\n0;0\n5e-3;1\n0,015;0\n"), {.restart = out / checkpoint});
    BOOST_TEST((read_file(out / "probe-mic.wav") == whole));
  }
  check_refusal(
      [&] {
        run_case(input("0,0\n0.005,1.01\n0.015,0\n"), {.restart = out / "checkpoint-0001.h5"});
      },
      {"signals.voice"});
}

BOOST_AUTO_TEST_CASE(impossible_sound_is_refused_before_the_run) {
  const ScratchDir folder;
  for (const auto& [setting, cause] : {std::pair{"output.probes=", "there are none"},
                                       {"output.wav={field='q'}", "unknown value 'q'"},
                                       {"output.wav={bits=20}", "16, 24 or 32"},
                                       {"time.end=1e-9", "another rate"},
                                       {"time.end=1e6", "another rate"}}) {
    check_refusal([&, change = setting] { torus(folder, {"output.wav=true", change}); },
                  {"output.wav", cause});
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
