// Ways to a better setup: measured coefficients and process damping, uneven pitch, and a varying speed.
#pragma once

class QAction;
class QWidget;

namespace chatter {

class ChartPlot;
class SetupDocument;
class SetupForm;

/// It works on the chart's point and the speeds in its view, and gives the form the user's own materials.
QWidget* createImprovePanel(SetupDocument& document, const ChartPlot& chart, SetupForm& form,
                            const QAction& inches);

} // namespace chatter
