// Errors, options and limits, and the whole extension from its parts.

#include <curvebeam/version.hpp>

#include "output.hpp"

namespace curvebeam::python {
namespace {

/// A message may quote a file, whose bytes need not be UTF-8.
nb::object text_of(const std::string& bytes) {
  return nb::steal(
      PyUnicode_DecodeUTF8(bytes.data(), static_cast<Py_ssize_t>(bytes.size()), "replace"));
}

nb::object path_of(const AnalysisFailed& failure) {
  try {
    return nb::cast(failure.path(), nb::rv_policy::copy);
  } catch (const Error&) {
    return nb::cast(space::path_of(failure), nb::rv_policy::copy);
  }
}

template <class... More>
void raise(const char* name, const Error& error, const More&... more) {
  try {
    const nb::object type = nb::module_::import_("curvebeam._errors").attr(name);
    PyErr_SetObject(type.ptr(), type(text_of(error.what()), more...).ptr());
  } catch (nb::python_error& interruption) {  // A signal that was waiting for Python to run.
    interruption.restore();
  }
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const InvalidModel& error) {
    raise("InvalidModel", error);
  } catch (const NoInverse& error) {
    raise("NoInverse", error);
  } catch (const FileError& error) {
    raise("FileError", error, error.line());
  } catch (const LimitReached& error) {
    raise("LimitReached", error, path_of(error));
  } catch (const Cancelled& error) {
    raise("Cancelled", error, path_of(error));
  } catch (const AnalysisFailed& error) {
    raise("AnalysisFailed", error, path_of(error));
  } catch (const Error& error) {
    raise("Error", error);
  }
}

void bind_options(nb::module_& m) {
  using Text = const std::string&;
  using Column = const detail::ColumnChoice&;
  nb::class_<DrawOptions>(m, "DrawOptions")
      .def("__init__", [](DrawOptions* self, Text title, int colour, Text colour_label,
                          const std::vector<std::string>& labels, Text length_unit,
                          double magnification, double width, double height) {
        new (self) DrawOptions{title,        choice(colour, Colour::plastic_strain),
                               colour_label, labels,
                               length_unit,  magnification,
                               width,        height};
      });
  nb::class_<ReadOptions>(m, "ReadOptions")
      .def("__init__", [](ReadOptions* self, Column x, Column y, Column z, Text separator,
                          Text decimal_mark, std::size_t skip_lines) {
        if (separator.size() > 1 || decimal_mark.size() > 1)
          detail::refuse_file({"separator and decimal_mark must each be one plain character"});
        new (self) ReadOptions{x, y, *separator.c_str(), *decimal_mark.c_str(), skip_lines, z};
      });
}

void bind_plots(nb::module_& m) {
  using Text = const std::string&;
  nb::class_<Series>(m, "Series").def("parts", [](const Series& series) {
    const detail::ChartLine& line = detail::Access::inside(series);
    Output points;
    for (std::size_t i = 0; i < line.points.size(); ++i) {
      points.add(line.points[i], static_cast<double>(line.stability[i]),
                 static_cast<double>(line.snaps[i]));
    }
    Output critical;
    for (const auto& [kind, point] : line.critical) critical.add(point, static_cast<double>(kind));
    return nb::make_tuple(points.array(4), critical.array(3), line.x_name, line.y_name);
  });
  m.def("plot", [](File file, const std::vector<Series>& series, Text title, Text x_label,
                   Text y_label, double width, double height) {
    plot(file, series, {title, x_label, y_label, width, height});
  });
}

/// Keeps what a `ProgressLine` writes, for Python to pass on to a stream of its own.
struct ProgressText {
  ProgressText(bool in_place, std::optional<double> seconds) : writer(text, {in_place, seconds}) {}

  std::ostringstream text;
  detail::ProgressWriter writer;
};

void bind_progress(nb::module_& m) {
  nb::class_<ProgressText>(m, "ProgressText")
      .def(nb::init<bool, std::optional<double>>(), nb::arg(), nb::arg().none())
      .def(
          "show",
          [](ProgressText& own, std::size_t step, double load_factor,
             std::optional<double> fraction, bool finished, bool repeated) {
            own.text.str({});
            own.writer.show(step, load_factor, fraction, finished, repeated);
            return own.text.str();
          },
          nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg());
}

void bind_constants(nb::module_& m) {
  using namespace nb::literals;  // NOLINT(google-build-using-namespace)
  m.attr("version") = detail::message(
      {CURVEBEAM_VERSION_MAJOR, ".", CURVEBEAM_VERSION_MINOR, ".", CURVEBEAM_VERSION_PATCH});
  m.attr("default_tolerance") = default_tolerance<double>();
  m.attr("limits") = nb::module_::import_("types").attr("SimpleNamespace")(
      "segments"_a = limits::segments, "spans"_a = limits::spans, "steps"_a = limits::steps,
      "degree"_a = limits::degree, "corners"_a = limits::corners,
      "path_steps"_a = limits::path_steps, "modes"_a = limits::modes,
      "watched_modes"_a = limits::watched_modes, "table_bytes"_a = limits::table_bytes,
      "table_rows"_a = limits::table_rows, "table_points"_a = limits::table_points);
}

}  // namespace

void bind_all(nb::module_& core) {
  // Whatever a user's module still holds at exit would be reported as a leak.
  nb::set_leak_warnings(false);
  nb::register_exception_translator(&translate);
  nb::module_::import_("atexit").attr("register")(nb::cpp_function(&Visit::close));
  nb::module_ plane = core.def_submodule("plane");
  nb::module_ space = core.def_submodule("space");
  bind_constants(core);
  bind_options(core);
  bind_plots(core);
  bind_progress(core);
  bind_functions(core);
  bind_shapes(plane, space);
  bind_laws(plane, space);
  bind_elements(plane, space);
  bind_plane(plane);
  bind_space(space);
}

}  // namespace curvebeam::python
