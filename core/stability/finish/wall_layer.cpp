#include "core/stability/finish/wall_layer.h"

#include "core/stability/finish/wall.h"

#include <mutex>

namespace chatter {
namespace {

class WallLayerModel final : public Model {
public:
    WallLayerModel(std::unique_ptr<Model> model, Setup setup)
        : model_(std::move(model)), setup_(std::move(setup)) {}

    [[nodiscard]] const ModelTraits& traits() const override { return model_->traits(); }
    [[nodiscard]] PointResult solve(const OperatingPoint& point) const override {
        return model_->solve(point);
    }
    [[nodiscard]] NyquistPlot nyquist(const OperatingPoint& point) const override {
        return model_->nyquist(point);
    }

    void solveColumn(double speedRpm, std::span<const double> depths, Layer layer, std::span<Cell> cells,
                     const std::stop_token& stop) const override {
        model_->solveColumn(speedRpm, depths, layer == Layer::WallError ? Layer::Class : layer, cells, stop);
        if (layer != Layer::WallError) {
            return;
        }
        std::call_once(made_, [this] { plant_ = std::make_unique<WallPlant>(setup_); });
        std::optional<Wall> wall;
        for (std::size_t i = 0; i < depths.size() && !stop.stop_requested(); ++i) {
            if (cells[i].stability == Stability::Stable) {
                Wall& own = wall ? *wall : wall.emplace(*plant_, speedRpm);
                own.deepenTo(depths[i]);
                cells[i].value = static_cast<float>(own.worstError() / micrometre);
            }
        }
    }

    [[nodiscard]] std::vector<StableBand> stableBands(double speedRpm, double maxDepth,
                                                      const std::stop_token& stop) const override {
        return model_->stableBands(speedRpm, maxDepth, stop);
    }

private:
    std::unique_ptr<Model> model_;
    Setup setup_;
    mutable std::once_flag made_;
    mutable std::unique_ptr<WallPlant> plant_;
};

} // namespace

std::unique_ptr<Model> withWallLayer(std::unique_ptr<Model> model, const Setup& setup) {
    return std::make_unique<WallLayerModel>(std::move(model), setup);
}

} // namespace chatter
