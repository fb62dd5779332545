chatter_test(widgets_test.cpp chatter::widgets)
