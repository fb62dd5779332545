#include "app/gui/shared/parts/test_program_dialog.h"

#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/parts/labels.h"
#include "core/formats/output_file.h"
#include "core/gcode/test_program.h"
#include "core/jobs/runner/job_runner.h"
#include "widgets/form/value_field.h"

#include <QDialog>
#include <QFontDatabase>
#include <QFormLayout>
#include <QPlainTextEdit>
#include <QSettings>
#include <QSpinBox>

#include <algorithm>

namespace chatter {
namespace {

constexpr QLatin1String programPassesKey("test_program/passes");
constexpr QLatin1String programFolderKey("test_program/folder");

using PassesWritten = std::function<void(std::vector<OperatingPoint>)>;

class TestProgramDialog : public QDialog {
public:
    TestProgramDialog(QWidget* parent, Setup setup, std::vector<Observation> cuts,
                      std::optional<int> toolNumber, bool inches, PassesWritten written)
        : QDialog(parent), setup_(std::move(setup)), cuts_(std::move(cuts)), written_(std::move(written)) {
        request_.inches = inches;
        request_.toolNumber = toolNumber;
        setObjectName(QStringLiteral("testProgramDialog"));
        setWindowTitle(tr("Test program"));
        preview_->setAccessibleName(tr("Preview of the program"));
        preview_->setReadOnly(true);
        preview_->setTabChangesFocus(true);
        preview_->setLineWrapMode(QPlainTextEdit::NoWrap);
        preview_->setFont(QFontDatabase::systemFont(QFontDatabase::FixedFont));
        warnings_->setObjectName(QStringLiteral("testProgramWarnings"));
        status_->setObjectName(QStringLiteral("testProgramStatus"));

        auto* buttons = new QHBoxLayout;
        buttons->addWidget(status_, 1);
        save_ = addButton(*buttons, tr("&Save…"), [this] { save(); });
        save_->setProperty("primary", true);
        save_->setAccessibleName(tr("Save the program"));
        addButton(*buttons, tr("Close"), [this] { reject(); });
        auto* column = new QVBoxLayout(this);
        column->addWidget(
            plainLabel(tr("Straight passes along the front side of a block, with a stop after each. "
                          "ChatterScope never sends the program. Check it before you run it.")));
        column->addLayout(createFields());
        column->addWidget(preview_, 1);
        column->addWidget(warnings_);
        column->addLayout(buttons);
        setTabOrder(passes_, preview_);
        setTabOrder(preview_, save_);
        const QSize wanted(720, 620);
        resize(parent ? wanted.boundedTo(parent->window()->size()) : wanted);
        plan();
    }

    /// A file that is being written is still to be reported.
    void reject() override {
        if (!writer_.busy()) {
            QDialog::reject();
        }
    }

private:
    QLayout* createFields() {
        const Stock usual = request_.inches ? Stock{6.0 * inch, 3.0 * inch, 2.0 * inch}
                                            : Stock{150.0 * millimetre, 80.0 * millimetre, 50.0 * millimetre};
        request_.stock = usual;
        const QString unit = lengthUnit(request_.inches).name;
        passes_->setAccessibleName(tr("Most passes"));
        passes_->setRange(1, maxTestPasses);
        passes_->setKeyboardTracking(false);
        passes_->setValue(QSettings().value(programPassesKey, usualTestPasses).toInt());
        connect(passes_, &QSpinBox::valueChanged, this, [this](int passes) {
            QSettings().setValue(programPassesKey, passes);
            plan();
        });
        auto* grid = new QGridLayout;
        int place = 0;
        const auto add = [&](const QString& text, QWidget* field) {
            auto* label = new QLabel(text);
            label->setBuddy(field);
            grid->addWidget(label, 0, place);
            grid->addWidget(field, 1, place);
            grid->setColumnStretch(place++, 1);
        };
        add(tr("&Length in X (%1)").arg(unit),
            sideField(tr("Length of the block"), "length", request_.stock.length));
        add(tr("&Width in Y (%1)").arg(unit),
            sideField(tr("Width of the block"), "width", request_.stock.width));
        add(tr("&Height (%1)").arg(unit),
            sideField(tr("Height of the block"), "height", request_.stock.height));
        add(tr("Most &passes"), passes_);
        return grid;
    }

    ValueField* sideField(const QString& name, const char* word, double& side) {
        const auto isSide = [](double length) {
            return length >= stockSides.low && length <= stockSides.high;
        };
        const QString key = QStringLiteral("test_program/%1_m").arg(QLatin1String(word));
        if (const double remembered = QSettings().value(key).toDouble(); isSide(remembered)) {
            side = remembered;
        }
        auto* field = new ValueField(name);
        field->setUnit(lengthUnit(request_.inches));
        field->setValues({side});
        connect(field, &ValueField::entered, this, [=, this, &side](const std::vector<double>& values) {
            if (values.size() != 1 || !isSide(values.front())) {
                field->setProblem(
                    tr("%1 must be from %2 to %3.")
                        .arg(name, field->unit().text(stockSides.low), field->unit().text(stockSides.high)));
                return;
            }
            side = values.front();
            QSettings().setValue(key, side);
            field->setValues(values);
            plan();
        });
        connect(field, &ValueField::problemChanged, this, [this] { plan(); });
        return field;
    }

    /// No program is on show, or can be saved, but that of the block as it is typed.
    void withdraw(const QString& reason) {
        program_.reset();
        preview_->clear();
        showText(*warnings_, reason);
        status_->clear();
        save_->setEnabled(false);
    }

    void plan() {
        for (const ValueField* field : findChildren<ValueField*>()) {
            if (!field->problem().isEmpty()) {
                planner_.cancel();
                withdraw(field->problem());
                return;
            }
        }
        withdraw({});
        status_->setText(tr("Choosing the passes…"));
        request_.passes = passes_->value();
        planner_.run([this, setup = setup_, cuts = cuts_, request = request_](const std::stop_token& stop) {
            return [this, program = planTestProgram(setup, cuts, request, stop)] { present(program); };
        });
    }

    void present(const TestProgram& program) {
        QStringList warnings;
        for (const Message& warning : program.warnings) {
            warnings.append(inWords(warning, request_.inches));
        }
        program_ = program;
        preview_->setPlainText(QString::fromStdString(program.text));
        showText(*warnings_, warnings.join(u'\n'));
        status_->clear();
        save_->setEnabled(true);
    }

    void save() {
        finishTyping();
        if (!program_) {
            return;
        }
        const TestProgram program = *program_;
        const QString name = fileNameFor(tr("test cuts") + u' ' + QString::fromStdString(setup_.name));
        const QString path = askFileToSave(
            this, tr("Save the test program"), tr("G-code (*.ngc *.nc *.tap *.gcode)"), QStringLiteral("ngc"),
            QDir(QSettings().value(programFolderKey).toString()).filePath(name + QStringLiteral(".ngc")));
        if (path.isEmpty()) {
            return;
        }
        QSettings().setValue(programFolderKey, QFileInfo(path).absolutePath());
        status_->setText(tr("Writing the program…"));
        setEnabled(false);
        writer_.run([this, program, path](const std::stop_token& /*stop*/) {
            OutputFile file(path.toStdString());
            file.write(program.text);
            file.commit();
            return [this, program] { finish(program); };
        });
    }

    void finish(const TestProgram& program) {
        std::vector<OperatingPoint> points;
        for (const PlacedPass& pass : program.passes) {
            points.push_back(pass.cut.point);
        }
        const PassesWritten written = written_;
        accept();
        if (written) {
            written(std::move(points));
        }
    }

    Setup setup_;
    std::vector<Observation> cuts_;
    PassesWritten written_;
    TestProgramRequest request_;
    std::optional<TestProgram> program_;
    QSpinBox* passes_ = new QSpinBox;
    QPlainTextEdit* preview_ = new QPlainTextEdit;
    QLabel* warnings_ = plainLabel({}, "remark");
    QLabel* status_ = plainLabel({});
    QPushButton* save_ = nullptr;
    JobRunner planner_{JobRunner::Overtaken::Cancelled,
                       [this](const Message& failure) { withdraw(inWords(failure, request_.inches)); }};
    JobRunner writer_{JobRunner::Overtaken::Finishes, [this](const Message& failure) {
                          setEnabled(true);
                          status_->setText(inWords(failure, request_.inches));
                      }};
};

} // namespace

void askForTestProgram(QWidget* parent, const Setup& setup, const std::vector<Observation>& cuts,
                       std::optional<int> toolNumber, bool inches,
                       std::function<void(std::vector<OperatingPoint> passes)> written) {
    auto* dialog = new TestProgramDialog(parent, setup, cuts, toolNumber, inches, std::move(written));
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->open();
}

} // namespace chatter
