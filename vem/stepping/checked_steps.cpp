#include "vem/stepping/checked_steps.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <string_view>
#include <utility>

namespace vem {
namespace {

constexpr double doubtful_error = 0.05;
constexpr std::string_view shorter_steps_advice = "Use TimeScheme \"Adaptive\", or more TimeSteps.";

}  // namespace

CheckedSteps::CheckedSteps(Evolution& evolution, Evolution& twin, const std::vector<Signal>& signals,
                           const Communicator& communicator, const SolveOptions& options, double end_time,
                           double memory)
    : evolution_(evolution),
      signals_(signals),
      communicator_(communicator),
      scheme_(options.time_scheme),
      end_time_(end_time),
      count_(options.time_steps),
      steps_(evolution, scheme_, end_time, count_, memory),
      finer_steps_(twin, TimeScheme::bdf2, end_time, 2 * count_, 0) {}

void CheckedSteps::make_meters() {
  std::map<Index, double> largest;
  for (const Signal& signal : signals_) {
    // A temperature or a coefficient has no natural zero.
    const double level = signal.is_heat ? 0 : signal.curve(0);
    constexpr int parts = 61;
    double total = 0;
    for (int part = 0; part < parts; ++part)
      total += std::abs(signal.curve.integral(end_time_ * part / parts, end_time_ * (part + 1) / parts) -
                        level * end_time_ / parts);
    meters_.push_back({&signal, level, total, !signal.curve.over(0, end_time_).jumps});
    largest[signal.family] = std::max(largest[signal.family], total);
  }
  for (Meter& meter : meters_) meter.total = largest[meter.signal->family];
}

std::string CheckedSteps::check_loads() {
  if (judged_ == 0) make_meters();
  const double length = time_of(1);
  for (Meter& meter : meters_) {
    const auto load = [&](double step) { return meter.signal->curve(time_of(step)) - meter.level; };
    for (int step = judged_ + 1; step <= shown_->steps; ++step) {
      const double earlier = std::exchange(meter.stepped_before, meter.stepped);
      if (scheme_ == TimeScheme::backward_euler) {
        meter.stepped += length * load(step);
      } else {
        meter.stepped = step == 1 ? length * (2 * load(2.0 / 3) + load(4.0 / 3)) / 3
                                  : (4 * meter.stepped - earlier + 2 * length * load(step)) / 3;
      }
      meter.exact += meter.signal->curve.integral(time_of(step - 1), time_of(step)) - meter.level * length;
      // That the steps run a little ahead of a smooth load is for the error to judge.
      const double lead = meter.is_smooth ? length * std::abs(load(step) - load(0)) / 2 : 0;
      const double share = std::abs(meter.stepped - meter.exact) / meter.total;
      if (!(share - lead / meter.total > (meter.signal->is_heat ? doubtful_error : 0.5)) ||
          !(meter.total > 1e-9 * std::abs(meter.level) * end_time_))
        continue;
      return message(meter.signal->property, " changes faster than the time steps. By t = ", time_of(step),
                     " they have ", std::abs(meter.stepped) < std::abs(meter.exact) ? "missed " : "added ",
                     std::lround(100 * share), "% of its ", meter.signal->is_heat ? "heat" : "effect",
                     " in the whole run. ", shorter_steps_advice);
    }
  }
  return "";
}

std::string CheckedSteps::check_error(const Progress& progress) {
  const Range& seen = steps_.range_so_far();
  const double range = std::max(seen.width(), 1e-5 * std::max(-seen.low, seen.high));
  if (!(steps_.suspected_error() > 0.8 * doubtful_error * range)) return "";
  double error = 0;
  try {
    communicator_.together([&] {
      error = evolution_.size_of(
          History{{{1, shown_->u}, {-1, finer_steps_.at(shown_->time, progress).u}}}.blend());
    });
  } catch (const Error& failure) {
    if (std::string_view(failure.what()).starts_with(Aborted().what())) throw;
    return message("The time steps may be too long, and a check with shorter ones failed: ", failure.what());
  }
  // Half the step leaves a quarter of BDF2's own error.
  const double share = (scheme_ == TimeScheme::bdf2 ? 4.0 / 3 : 1) * error /
                       std::max(range, finer_steps_.range_so_far().width());
  if (share <= doubtful_error) return "";
  return message("The time steps leave an error of about ", std::lround(100 * share),
                 "% of the range of u at t = ", shown_->time, ". ", shorter_steps_advice);
}

std::vector<std::string> CheckedSteps::doubts(const Progress& progress) {
  if (has_warned_ || shown_->steps <= judged_ || 10 * shown_->steps < count_) return {};
  std::string text = communicator_.first_text(check_loads());
  judged_ = shown_->steps;
  if (text.empty()) text = check_error(progress);
  has_warned_ = !text.empty();
  return has_warned_ ? std::vector{text} : std::vector<std::string>();
}

}  // namespace vem
