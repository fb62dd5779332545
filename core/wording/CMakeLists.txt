chatter_room(wording PUBLIC chatter::base)
