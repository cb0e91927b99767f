// A case that is set up, and all that can be asked of it.

#include "bindings.hpp"

#include <kerf/case/report.hpp>
#include <kerf/solver/cell_modes.hpp>
#include <kerf/solver/operator.hpp>

#include <pybind11/complex.h>
#include <pybind11/eigen.h>

#include <mutex>

namespace kerf::python {
namespace {

using OptionalPath = std::optional<std::filesystem::path>;

class Run {
public:
  Run(const Request& request, int threads, const OptionalPath& mesh, const OptionalPath& restart,
      const py::list& messages)
      : callees_(request.callees) {
    const RunOptions options{.execution = Execution{.threads = threads},
                             .mesh_file = mesh,
                             .restart = restart,
                             .warn = sink_into(messages),
                             .note = sink_into(messages)};
    const Unlocked unlock;
    Case input = request.read(mesh ? CaseUse::solve_on_given_mesh : CaseUse::solve);
    input.output.on_probes = [this](std::span<const ProbeSample> samples) {
      for (const ProbeSample& sample : samples) {
        probes_.insert(probes_.end(), sample.values.begin(), sample.values.end());
      }
    };
    probe_names = input.output.probe_names;
    run_.emplace(input, options);
  }

  /// Does some work without the interpreter's lock, and one thread at a time.
  template <class Work> auto with(const Work& work) {
    if (CallingBack::is_in(*callees_)) {
      throw RunError("a simulation cannot be used by a function that it is calling");
    }
    const Unlocked unlock;
    const std::scoped_lock lock(mutex_);
    return work(*run_);
  }
  template <class Work> auto look(const Work& work) {
    return with([&](CaseRun& run) { return work(run.simulation()); });
  }

  py::array_t<double> probes() {
    return array_of(with([&](CaseRun& run) {
      run.advance_briefly(0);
      return probes_;
    }));
  }

  std::vector<std::string> probe_names;

private:
  std::shared_ptr<const Callees> callees_;
  std::mutex mutex_;
  std::vector<double> probes_;
  std::optional<CaseRun> run_;
};

/// `prepare` gives the number of values at a point, and a function that writes them.
template <class Value, class Prepare>
py::array_t<Value> at_points(Run& run, const Reals& x, const Reals& y, const Prepare& prepare) {
  const std::vector<double> xs = copy_of(x);
  const std::vector<double> ys = copy_of(y);
  return array_of(run.look([&](const Simulation& simulation) {
    const auto [width, write] = prepare(simulation);
    std::vector<Value> values(std::min(xs.size(), ys.size()) * width, Value(NAN));
    for (std::size_t k = 0; k * width < values.size(); ++k) {
      if (const auto cell = simulation.mesh().locate({xs[k], ys[k]})) {
        write(*cell, {xs[k], ys[k]}, std::span(values).subspan(k * width, width));
      }
    }
    return values;
  }));
}

py::array sample(Run& run, const Reals& x, const Reals& y) {
  return at_points<double>(run, x, y, [](const Simulation& simulation) {
    return std::pair(simulation.components(), [&](CellId cell, Point point, std::span<double> to) {
      simulation.evaluate(cell, point, to);
    });
  });
}

py::array sample_map(Run& run, std::size_t number, const Reals& x, const Reals& y) {
  return at_points<std::complex<double>>(run, x, y, [&](const Simulation& simulation) {
    return std::pair(simulation.components(), simulation.map(number));
  });
}

py::array sample_peak(Run& run, const Reals& x, const Reals& y) {
  return at_points<double>(run, x, y, [](const Simulation& simulation) {
    return std::pair(std::size_t{1},
                     [peak = simulation.peak()](CellId cell, Point point, std::span<double> to) {
                       to[0] = peak(cell, point);
                     });
  });
}

template <auto Get> py::array coefficients(Run& run) {
  return array_of(run.look([](const Simulation& simulation) {
    std::vector<double> values(simulation.mesh().cell_count() * simulation.coefficients_per_cell());
    (simulation.*Get)(simulation.own_cells(), values);
    return values;
  }));
}

py::array times(Run& run, std::int64_t first) {
  return array_of(run.look([&](const Simulation& simulation) {
    std::vector<double> all;
    for (std::int64_t step = std::max<std::int64_t>(first, 0); step <= simulation.step(); ++step) {
      all.push_back(simulation.time_at(step));
    }
    return all;
  }));
}

py::array map_polynomials(Run& run, std::size_t number) {
  return array_of(run.look([&](const Simulation& simulation) {
    std::vector<std::complex<double>> values(simulation.mesh().cell_count() *
                                             simulation.coefficients_per_cell());
    simulation.get_map_polynomials(number, values);
    return values;
  }));
}

/// Empty if the peak is not kept.
py::array peak_polynomials(Run& run) {
  return array_of(run.look([&](const Simulation& simulation) {
    std::vector<double> values;
    if (simulation.problem().analysis.peak) {
      values.resize(simulation.mesh().cell_count() * simulation.coefficients_per_cell() /
                    simulation.components());
      simulation.get_peak_polynomials(values);
    }
    return values;
  }));
}

/// The modes at some points, point by point. NaN where there is no cell.
py::array mode_values(const CellModes& modes, const Mesh& mesh, const Reals& x, const Reals& y) {
  const std::vector<double> xs = copy_of(x);
  const std::vector<double> ys = copy_of(y);
  std::vector<double> values(std::min(xs.size(), ys.size()) * modes.size(), NAN);
  for (std::size_t k = 0; k * modes.size() < values.size(); ++k) {
    if (const auto cell = mesh.locate({xs[k], ys[k]})) {
      modes.evaluate(*cell, {xs[k], ys[k]}, std::span(values).subspan(k * modes.size()));
    }
  }
  return array_of(values);
}

py::object csr_matrix_of(AssembledOperator::Sparse matrix) {
  matrix.makeCompressed();
  const auto list = []<class Value>(const Value* first, Eigen::Index count) {
    return array_of(std::span(first, static_cast<std::size_t>(count)));
  };
  return py::module_::import("scipy.sparse")
      .attr("csr_matrix")(py::make_tuple(list(matrix.valuePtr(), matrix.nonZeros()),
                                         list(matrix.innerIndexPtr(), matrix.nonZeros()),
                                         list(matrix.outerIndexPtr(), matrix.rows() + 1)),
                          py::make_tuple(matrix.rows(), matrix.cols()));
}

py::tuple matrices(Run& run, bool memories) {
  const auto [rate, mass, dt, modes] = run.look([&](const Simulation& simulation) {
    return (memories ? assemble_operator_with_springs : assemble_operator)(
        simulation.mesh(), simulation.problem(), simulation.scheme());
  });
  return py::make_tuple(csr_matrix_of(rate), csr_matrix_of(mass), dt, modes);
}

auto weights(Run& run) {
  return run.look([](const Simulation& simulation) {
    std::map<std::size_t, std::pair<Eigen::MatrixXd, std::vector<Eigen::MatrixXd>>> by_cell;
    for (const auto& [cell, eta, omega] :
         dod_weights(simulation.mesh(), simulation.problem(), simulation.scheme())) {
      by_cell[cell.value()] = {eta, omega};
    }
    return by_cell;
  });
}

/// Makes a method of something that is asked of the simulation.
template <class Ask> auto asking(Ask ask) {
  return [ask](Run& run) { return run.look(ask); };
}

} // namespace

void bind_run(py::module_& module) {
  py::class_<CellModes>(module, "Modes").def(py::init<const Mesh&, int>()).def("at", mode_values);
  py::class_<Run>(module, "Run")
      .def(py::init<const Request&, int, const OptionalPath&, const OptionalPath&,
                    const py::list&>())
      .def_readonly("probe_names", &Run::probe_names)
      .def("advance_briefly",
           [](Run& run, std::int64_t most) {
             run.with([&](CaseRun& own) { own.advance_briefly(most); });
           })
      .def("checkpoint",
           [](Run& run, const std::filesystem::path& file) {
             run.with([&](CaseRun& own) { own.recorder().checkpoint(file); });
           })
      .def("reports",
           [](Run& run) {
             const RunResult result = run.with([](CaseRun& own) { return own.result(); });
             return std::pair(text_of(json_report(result)), text_of(text_report(result)));
           })
      .def("status", asking([](const Simulation& own) {
             return std::tuple(own.step(), own.time(), own.finished());
           }))
      .def("plan", asking([](const Simulation& own) {
             return std::tuple(own.setup().steps, own.setup().dt,
                               component_names(own.problem().equation),
                               own.problem().analysis.maps);
           }))
      .def("mesh", asking([](const Simulation& own) { return own.mesh(); }))
      .def("energy", asking([](const Simulation& own) { return own.totals().energy; }))
      .def("times", times)
      .def("probes", &Run::probes)
      .def("sample", sample)
      .def("sample_map", sample_map)
      .def("sample_peak", sample_peak)
      .def("polynomials", coefficients<&Simulation::get_polynomials>)
      .def("map_polynomials", map_polynomials)
      .def("peak_polynomials", peak_polynomials)
      .def("matrices", matrices)
      .def("weights", weights);
}

} // namespace kerf::python
