// A form for any setup, in the order of the job: cutter, material, cut, machine, modes.
#pragma once

#include "core/process/materials.h"
#include "core/process/parameters.h"
#include "widgets/form/prediction_links.h"

#include <QScrollArea>

#include <set>

class QComboBox;
class QLineEdit;
class QToolButton;
class QVBoxLayout;

namespace chatter {

class CutterDrawing;
class ModesTable;
class ParameterRow;
class ResponsePlot;

/// It proposes changes, and shows what it is given. An entry that the setup cannot take stays in its field,
/// marked, and is taken as soon as another makes it possible.
class SetupForm : public QScrollArea {
    Q_OBJECT

public:
    explicit SetupForm(QWidget* parent = nullptr);

    /// Another setup: nothing that was typed for the one before stays.
    void open(const Setup& setup);
    /// The same setup after a change.
    void follow(const Setup& setup);
    void setInches(bool inches);
    /// Of the chosen cut, for the drawing.
    void setDepth(double depth);
    /// They are listed ahead of the typical ones.
    void setOwnMaterials(std::vector<Material> materials);
    /// A setup with one of these names is renamed when its cutter or material changes.
    void setBorrowedNames(QStringList names) { borrowedNames_ = std::move(names); }
    /// Before the first setup is opened.
    void setSpindleOffer(PredictionLinks::SpindleOffer offer) { spindleOffer_ = std::move(offer); }

    /// Why the first entry that is not in the setup is not; empty if all are.
    [[nodiscard]] QString untakenProblem() const;

Q_SIGNALS:
    /// All changes of one drag have the same `gesture`, others 0.
    void edited(const chatter::Setup& setup, const QString& what, int gesture);
    void untakenChanged();

private:
    // How it is laid out, in setup_form.cpp.
    void build();
    void addName(QVBoxLayout& column);
    QToolButton* addHeading(QVBoxLayout& column, const QString& title);
    /// Returns its button that unfolds it, or null if there is no such section.
    QToolButton* addSection(QVBoxLayout& column, const QString& title, std::span<const Parameter> parameters,
                            QWidget* lead);
    void addPredictionLinks(QVBoxLayout& column, const QToolButton& more);
    ModesTable* createModesTable();
    void replaceModesTable();
    QWidget* createMaterials();
    void listMaterials();
    void showValues();

    // How it takes entries, in form_entries.cpp.
    void adopt(ParameterRow& row);
    void take(ParameterRow& row, const std::vector<double>& values);
    void move(ParameterRow& row, double value, int gesture);
    void explainUntaken();
    void noteTyped(Setup& changed, const ParameterPath& path);
    void propose(Setup changed, const QString& what, int gesture = 0);

    Setup setup_;
    bool inches_ = false;
    std::vector<Material> listed_; ///< the user's own, then the typical ones
    QStringList borrowedNames_;
    std::set<QString> unfolded_; ///< the titles of those sections
    std::set<std::pair<std::size_t, std::string>> typedOfModes_;
    std::vector<ParameterRow*> rows_;
    QLineEdit* name_ = nullptr;
    QComboBox* material_ = nullptr; ///< null for a process without cutting coefficients
    CutterDrawing* drawing_;
    ResponsePlot* response_;
    ModesTable* modes_ = nullptr;
    QToolButton* moreOfModes_ = nullptr;
    PredictionLinks* links_ = nullptr; ///< null in grinding
    PredictionLinks::SpindleOffer spindleOffer_;
};

} // namespace chatter
