#include "app/gui/shell/welcome_dialog.h"

#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/parts/labels.h"
#include "widgets/look/theme.h"

#include <QRadioButton>
#include <QSettings>
#include <QTimer>

namespace chatter {
namespace {

constexpr QLatin1String welcomedKey("window/welcomed");

QLabel* largeLabel(const QString& text, double scale) {
    QLabel* label = plainLabel(text, "heading");
    QFont font = label->font();
    font.setPointSizeF(scale * font.pointSizeF());
    label->setFont(font);
    return label;
}

/// A large button with a line under its title.
class ChoiceButton : public QPushButton {
public:
    ChoiceButton(const QString& title, const QString& line) {
        setAccessibleName(title);
        setAccessibleDescription(line);
        setCursor(Qt::PointingHandCursor);
        auto* column = new QVBoxLayout(this);
        column->setContentsMargins(16, 12, 16, 12);
        column->setSpacing(3);
        for (QLabel* label : {largeLabel(title, 1.3), plainLabel(line, "caption")}) {
            label->setWordWrap(false);
            label->setAttribute(Qt::WA_TransparentForMouseEvents);
            column->addWidget(label);
        }
    }

    [[nodiscard]] QSize sizeHint() const override { return layout()->sizeHint(); }
    [[nodiscard]] QSize minimumSizeHint() const override { return sizeHint(); }
};

} // namespace

bool isFirstStart() {
    QSettings stored;
    stored.setFallbacksEnabled(false);
    return stored.allKeys().isEmpty();
}

WelcomeDialog::WelcomeDialog(const WelcomeSteps& steps, bool inches, QWidget* parent) : QDialog(parent) {
    QSettings().setValue(welcomedKey, true);
    setObjectName(QStringLiteral("welcomeDialog"));
    setWindowTitle(tr("Welcome"));
    setAttribute(Qt::WA_DeleteOnClose);
    auto* column = new QVBoxLayout(this);
    column->setSizeConstraint(QLayout::SetFixedSize);
    column->setContentsMargins(24, 20, 24, 18);
    column->setSpacing(10);
    column->addWidget(largeLabel(tr("What do you want to do?"), 1.7));
    column->addSpacing(4);
    const auto addChoice = [&](const QString& title, const QString& line, const std::function<void()>& step) {
        auto* button = new ChoiceButton(title, line);
        column->addWidget(button);
        connect(button, &QPushButton::clicked, this, [this, step] {
            // A step may open a dialog and wait for it, by when this one is gone.
            QTimer::singleShot(0, parentWidget(), step);
            accept();
        });
    };
    addChoice(tr("Hear my cut"),
              tr("Set up a microphone, and be told when the cut chatters and what to change."),
              steps.hearCut);
    addChoice(tr("Open a video or recording"),
              tr("Find the chatter in a phone video, a sound file or a sensor's data."), steps.openRecording);
    addChoice(tr("Find speeds for a tool"), tr("Describe a tool, and get speeds, feeds and depths to try."),
              steps.findSpeeds);
    addChoice(tr("Look at an example"),
              tr("Watch a simulated cut begin to chatter, and cure it. It needs no machine."),
              steps.seeExample);

    // The style's own rings hardly show on the dark theme.
    setStyleSheet(QStringLiteral("QRadioButton::indicator { width: 12px; height: 12px; border: 2px solid %1; "
                                 "border-radius: 8px } QRadioButton::indicator:checked { background: %2 }")
                      .arg(theme().mutedText.name(), theme().accent.name()));
    auto* millimetres = new QRadioButton(tr("&Millimetres"));
    auto* inInches = new QRadioButton(tr("&Inches"));
    inInches->setObjectName(QStringLiteral("welcomeInches"));
    auto* row = new QHBoxLayout;
    row->setSpacing(14);
    row->addWidget(new QLabel(tr("I work in")));
    row->addWidget(millimetres);
    row->addWidget(inInches);
    (inches ? inInches : millimetres)->setChecked(true);
    connect(inInches, &QRadioButton::toggled, this, steps.useInches);
    row->addStretch();
    addButton(*row, tr("&Not now"), [this] { reject(); });
    column->addSpacing(6);
    column->addLayout(row);
    column->addWidget(plainLabel(tr("The Help menu brings this question back."), "caption"));
}

} // namespace chatter
