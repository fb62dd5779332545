chatter_room(learn
    SOURCES belief.cpp chance_chart.cpp correction.cpp cut_sheet.cpp doubts.cpp evidence.cpp lobe_contact.cpp lobes.cpp machines.cpp
        model_error.cpp prior.cpp proposal.cpp safe_map.cpp sampler.cpp unknown_machine.cpp wheel_contact.cpp
    PUBLIC chatter::stability
    PRIVATE chatter::tap chatter::wording)
# Its loops over frequency become vectors only if a comparison may be made ahead of its branch.
target_compile_options(chatter_learn PRIVATE $<$<CONFIG:Release>:-O3 -fno-trapping-math>)
