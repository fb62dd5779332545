chatter_room(stability
    SOURCES boundary.cpp chart.cpp judge_cuts.cpp model.cpp solver.cpp
        chip/averaged_loop.cpp chip/averaged_roots.cpp chip/crossings.cpp chip/determinant_search.cpp
        chip/edges.cpp chip/frequency_model.cpp chip/harmonic_loop.cpp chip/harmonic_search.cpp
        chip/structure.cpp chip/traits.cpp
        floquet/arnoldi.cpp floquet/depth_scan.cpp floquet/floquet_model.cpp floquet/mesh.cpp
        floquet/period_map.cpp floquet/speed_solver.cpp
        planning/best_cuts.cpp planning/uncertainty.cpp
        wheel/bands.cpp wheel/count.cpp wheel/locus.cpp wheel/loop.cpp wheel/margins.cpp wheel/roots.cpp
        wheel/wheel_model.cpp
    PUBLIC chatter::process
    PRIVATE chatter::wording Boost::headers Eigen3::Eigen fmt::fmt)
