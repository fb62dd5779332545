#include "app/gui/shared/state/material_memory.h"

#include <QSettings>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

constexpr QLatin1String materialsGroup("materials");
constexpr QLatin1String materialFormatKey("format");
constexpr QLatin1String materialAxialKey("ka_n_per_m2");
constexpr QLatin1String materialSpeedKey("top_speed_m_per_s");
constexpr int materialFormat = 1;

constexpr std::pair<QLatin1String, double Material::*> materialValues[] = {
    {QLatin1String("kt_n_per_m2"), &Material::kt},
    {QLatin1String("kn_n_per_m2"), &Material::kn},
    {QLatin1String("kte_n_per_m"), &Material::kte},
    {QLatin1String("kne_n_per_m"), &Material::kne},
    {QLatin1String("kae_n_per_m"), &Material::kae},
    {QLatin1String("process_damping_n_per_m"), &Material::processDamping}};

/// A name may hold any letter, also a slash.
QString materialGroupOf(const std::string& name) {
    return materialsGroup + u'/' + QString::fromLatin1(QByteArray::fromStdString(name).toHex());
}

} // namespace

std::vector<Material> ownMaterials() {
    std::vector<Material> materials;
    QSettings stored;
    stored.beginGroup(materialsGroup);
    for (const QString& group : stored.childGroups()) {
        stored.beginGroup(group);
        bool whole = stored.value(materialFormatKey).toInt() == materialFormat;
        const auto number = [&](QLatin1String key) {
            bool read = false;
            const double value = stored.value(key).toDouble(&read);
            whole = whole && read && std::isfinite(value);
            return value;
        };
        Material material{.name = QByteArray::fromHex(group.toLatin1()).toStdString()};
        for (const auto& [key, member] : materialValues) {
            material.*member = number(key);
        }
        if (stored.contains(materialAxialKey)) {
            material.ka = number(materialAxialKey);
        }
        if (stored.contains(materialSpeedKey)) {
            material.topSpeed = number(materialSpeedKey);
        }
        if (whole && material.topSpeed.value_or(1.0) > 0.0 && material.kt > 0.0 && material.kn >= 0.0 &&
            material.processDamping >= 0.0) {
            materials.push_back(std::move(material));
        }
        stored.endGroup();
    }
    std::ranges::sort(materials, {}, &Material::name);
    return materials;
}

void keepMaterial(const Material& material) {
    forgetMaterial(material.name);
    QSettings stored;
    stored.beginGroup(materialGroupOf(material.name));
    stored.setValue(materialFormatKey, materialFormat);
    for (const auto& [key, member] : materialValues) {
        stored.setValue(key, material.*member);
    }
    if (material.ka) {
        stored.setValue(materialAxialKey, *material.ka);
    }
    if (material.topSpeed) {
        stored.setValue(materialSpeedKey, *material.topSpeed);
    }
}

void forgetMaterial(const std::string& name) {
    QSettings().remove(materialGroupOf(name));
}

} // namespace chatter
