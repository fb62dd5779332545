// Small pieces that the window's forms and dialogs share.
#pragma once

#include "core/detect/tuning.h"
#include "widgets/look/label_text.h"
#include "widgets/look/sentence_text.h"

#include <QBoxLayout>
#include <QFileDialog>
#include <QLabel>
#include <QPushButton>
#include <QRegularExpression>

namespace chatter {

inline std::optional<double> valueIn(const Tuning& tuning, std::string_view name) {
    const auto found = tuning.find(name);
    return found == tuning.end() ? std::nullopt : std::optional(found->second);
}

/// An empty text takes the label away.
inline void showText(QLabel& label, const QString& text) {
    label.setText(text);
    label.setVisible(!text.isEmpty());
}

template <typename Act>
QPushButton* addButton(QBoxLayout& row, const QString& text, const Act& act) {
    auto* button = new QPushButton(text);
    button->setAutoDefault(false);
    row.addWidget(button);
    QObject::connect(button, &QPushButton::clicked, button, act);
    return button;
}

/// A title as a file's name, without an ending: its letters and digits, joined by hyphens.
inline QString fileNameFor(const QString& title) {
    constexpr qsizetype longest = 60;
    static const QRegularExpression others(QStringLiteral(R"([^\p{L}\p{N}]+)"));
    return title.toLower().split(others, Qt::SkipEmptyParts).join(u'-').left(longest);
}

/// Empty if the user cancels. A name without an ending gets this one.
inline QString askFileToSave(QWidget* parent, const QString& title, const QString& filter,
                             const QString& ending, const QString& proposed = {}) {
    QFileDialog dialog(parent, title, proposed, filter);
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setDefaultSuffix(ending);
    return dialog.exec() == QDialog::Accepted ? dialog.selectedFiles().constFirst() : QString();
}

inline QString askProfileToSave(QWidget* parent) {
    return askFileToSave(parent, QObject::tr("Save profile"), QObject::tr("Detector profiles (*.toml)"),
                         QStringLiteral("toml"));
}

} // namespace chatter
