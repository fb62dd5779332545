chatter_test(widgets_test.cpp chatter::widgets)
chatter_test(stability_plots_test.cpp chatter::widgets)
chatter_test(peak_pane_test.cpp chatter::widgets)
chatter_test(ratio_pane_test.cpp chatter::widgets)
