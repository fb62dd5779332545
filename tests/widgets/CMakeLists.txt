chatter_test(widgets_test.cpp chatter::widgets)
chatter_test(stability_plots_test.cpp chatter::widgets)
