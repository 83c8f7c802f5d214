#define CURVEBEAM_DETAIL_IO template
#include <curvebeam/io.hpp>

void curvebeam::plot(const std::filesystem::path& file, const std::vector<Series>& series,
                     const PlotOptions& options) {
  detail::write_plot(file, series, options);
}
