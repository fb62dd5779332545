#include "core/tap/modal_model.h"

#include <Eigen/Cholesky>

#include <algorithm>
#include <cmath>

namespace chatter::tap {
namespace {

using Complex = std::complex<double>;

/// A step that gains less than this share of the cost is the last.
constexpr double settled = 1e-4;
constexpr int triesPerStep = 8;

/// 1 / (1 + 2 ζ r + r²) with r = s / ω, spared the library's slow care for infinities.
Complex magnification(Complex r, double damping) {
    const Complex d(1.0 + r.real() * (2.0 * damping + r.real()) - r.imag() * r.imag(),
                    2.0 * r.imag() * (damping + r.real()));
    return std::conj(d) * (1.0 / (d.real() * d.real() + d.imag() * d.imag()));
}

double costOf(const ModalModel& model, const std::vector<FitLine>& lines) {
    double sum = 0.0;
    for (const FitLine& line : lines) {
        sum += std::norm((line.value - model.at(line.omega)) * line.weight);
    }
    return sum;
}

/// The products of the weighted slopes (three for each mode, then the residual terms) and, last, the error.
/// Only the lower triangle is filled.
Eigen::MatrixXd normalEquations(const ModalModel& model, const std::vector<FitLine>& lines) {
    constexpr Eigen::Index batch = 256; // stays in the cache
    const auto size = static_cast<Eigen::Index>(3 * model.resonances.size() + 3);
    Eigen::MatrixXd products = Eigen::MatrixXd::Zero(size, size);
    Eigen::MatrixXd slopes(size, batch);
    Eigen::Index column = 0;
    for (const FitLine& line : lines) {
        Eigen::Index row = 0;
        const auto put = [&](Complex slope) {
            slopes(row, column) = line.weight * slope.real();
            slopes(row++, column + 1) = line.weight * slope.imag();
        };
        const double mass = -1.0 / (line.omega * line.omega);
        Complex error = line.value - model.flexibility - model.inverseMass * mass;
        for (const Resonance& mode : model.resonances) {
            const Complex r = Complex(model.decay, line.omega) * (1.0 / mode.omega);
            const Complex gain = magnification(r, mode.damping);
            const Complex value = 2.0 * mode.damping * mode.height * gain;
            const Complex common = 2.0 * value * gain * r;
            put(common * (mode.damping + r));
            put(value - common * mode.damping);
            put(value);
            error -= value;
        }
        put(1.0);
        put(mass);
        put(error);
        column += 2;
        if (column == batch || &line == &lines.back()) {
            products.selfadjointView<Eigen::Lower>().rankUpdate(slopes.leftCols(column));
            column = 0;
        }
    }
    return products;
}

/// Takes out of the equations each value that lies at a bound and is pulled beyond it.
void holdAtBounds(Eigen::MatrixXd& products, const ModalModel& model) {
    const auto hold = [&](Eigen::Index i, double value, double low, double high) {
        if (products(products.rows() - 1, i) > 0.0 ? value >= high : value <= low) {
            products.row(i).setZero();
            products.col(i).setZero();
        }
    };
    Eigen::Index i = 0;
    for (const Resonance& mode : model.resonances) {
        hold(i, mode.omega, mode.lowest, mode.highest);
        hold(i + 1, mode.damping, leastDamping, mostDamping);
        i += 3;
    }
}

ModalModel stepped(ModalModel model, const Eigen::MatrixXd& products, double caution) {
    const Eigen::Index size = products.rows() - 1;
    const Eigen::VectorXd scale =
        products.diagonal().head(size).unaryExpr([](double x) { return x > 0.0 ? 1.0 / std::sqrt(x) : 0.0; });
    Eigen::MatrixXd scaled = scale.asDiagonal() * products.topLeftCorner(size, size) * scale.asDiagonal();
    scaled.diagonal().array() += caution;
    const Eigen::VectorXd pull = scale.cwiseProduct(products.row(size).head(size).transpose());
    const Eigen::VectorXd step = scale.cwiseProduct(scaled.ldlt().solve(pull));
    Eigen::Index i = 0;
    const auto factor = [&] { return std::exp(std::clamp(step[i++], -1.0, 1.0)); };
    for (Resonance& mode : model.resonances) {
        mode.omega = std::clamp(mode.omega * factor(), mode.lowest, mode.highest);
        mode.damping = std::clamp(mode.damping * factor(), leastDamping, mostDamping);
        mode.height *= factor();
    }
    model.flexibility += step[i];
    model.inverseMass += step[i + 1];
    return model;
}

} // namespace

Complex Resonance::at(double line, double decay) const {
    return 2.0 * damping * height * magnification(Complex(decay, line) * (1.0 / omega), damping);
}

Complex ModalModel::at(double line) const {
    Complex sum = flexibility - inverseMass / (line * line);
    for (const Resonance& mode : resonances) {
        sum += mode.at(line, decay);
    }
    return sum;
}

ModalModel refined(ModalModel model, const std::vector<FitLine>& lines, int steps,
                   const std::stop_token& stop) {
    model.cost = costOf(model, lines);
    double caution = 1e-3;
    for (int step = 0; step < steps && !stop.stop_requested(); ++step) {
        Eigen::MatrixXd products = normalEquations(model, lines);
        holdAtBounds(products, model);
        const double before = model.cost;
        for (int attempt = 0; attempt < triesPerStep; ++attempt) {
            ModalModel next = stepped(model, products, caution);
            next.cost = costOf(next, lines);
            if (next.cost < before) {
                model = std::move(next);
                caution /= 5.0;
                break;
            }
            caution *= 10.0;
        }
        if (before - model.cost <= settled * before) {
            break;
        }
    }
    return model;
}

} // namespace chatter::tap
