chatter_room(stability
    SOURCES boundary.cpp chart.cpp hessenberg.cpp judge_cuts.cpp model.cpp nyquist_reading.cpp solver.cpp
        chip/averaged_loop.cpp chip/averaged_roots.cpp chip/crossings.cpp chip/determinant_search.cpp
        chip/edges.cpp chip/frequency_model.cpp chip/harmonic_loci.cpp chip/harmonic_loop.cpp
        chip/harmonic_search.cpp chip/pairing.cpp chip/krylov.cpp chip/mean_loop.cpp chip/structure.cpp chip/toeplitz.cpp chip/traits.cpp
        floquet/arnoldi.cpp floquet/basis.cpp floquet/depth_scan.cpp floquet/floquet_model.cpp
        floquet/mesh.cpp floquet/period.cpp floquet/period_map.cpp floquet/shaped_gains.cpp floquet/speed_solver.cpp
        floquet/straight_gains.cpp floquet/swing.cpp
        finish/feedback.cpp finish/steady_cut.cpp finish/wall.cpp finish/wall_layer.cpp
        planning/best_cuts.cpp planning/chart_frame.cpp planning/cut_plan.cpp
        planning/damping_fit.cpp planning/pitch_design.cpp planning/uncertainty.cpp
        planning/variation_design.cpp planning/width.cpp
        wheel/bands.cpp wheel/count.cpp wheel/locus.cpp wheel/loop.cpp wheel/margins.cpp wheel/roots.cpp
        wheel/wheel_model.cpp
    PUBLIC chatter::process
    PRIVATE chatter::signal chatter::wording Boost::headers Eigen3::Eigen fmt::fmt)
# Its small loops gain much from vectors.
target_compile_options(chatter_stability PRIVATE $<$<CONFIG:Release>:-O3>)
