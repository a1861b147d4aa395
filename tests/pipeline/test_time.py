"""When VEMSolve runs again as the time changes, and when it must not."""
from paraview import simple as pv

import harness
from harness import field, output, point_array


class Time(harness.TestCase):
    def test_a_steady_problem_follows_t(self):
        for settings in [dict(BoundaryValue="t"), dict(BoundaryConditions=["1", "Robin", "t", "1"])]:
            step = pv.VEMSolve(Input=pv.VEMTestMesh(Resolution=3), SourceTerm="0", **settings)
            for time in (1, 250, 2):
                self.assertAlmostEqual(point_array(output(step, 0, time), "u").max(), time, places=9)

    def test_a_steady_problem_without_t_runs_once(self):
        step = pv.VEMSolve(Input=pv.VEMTestMesh(Resolution=3), SourceTerm="sqrt(2)")
        self.assertEqual(len({output(step, 0, time).GetMTime() for time in (1, 2, 3)}), 1)

    def test_a_heat_run_goes_on_while_its_input_is_shown_at_each_time(self):
        moving = pv.VEMSolve(Input=pv.VEMTestMesh(Resolution=3), Equation="Heat", SourceTerm="0", InitialValue="5",
                             BoundaryValue="5 + 100 * t")
        heat = pv.VEMSolve(Input=moving, Equation="Heat", InitialValue="u", SourceTerm="1", Conductivity="1 + t",
                           Elsewhere="Insulated")
        for step in (1, 2, 3, 4):
            output(moving, 0, step / 10)
            result = output(heat, 0, step / 10)
            self.assertAlmostEqual(point_array(result, "u").max(), 5 + step / 10, places=9)
        # To start again it would have to ask its input for the first time.
        runs = []
        moving.GetClientSideObject().AddObserver("StartEvent", lambda *_: runs.append(1))
        output(moving, 0, 0.5)
        self.assertEqual((field(output(heat, 0, 0.5), "Factorizations"), len(runs)), (5, 1))
        moving.InitialValue = "7"
        self.assertAlmostEqual(point_array(output(heat, 0, 0.5), "u").max(), 7.5, places=9)


harness.main()
