chatter_room(shop_jobs QT
    SOURCES cut_keeper.cpp shop_jobs.cpp
    PUBLIC chatter::shop chatter::live_jobs)
