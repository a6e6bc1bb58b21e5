import io

import numpy as np
import pytest
from matplotlib.patches import Rectangle

from jointcalc.files import example_case
from jointcalc.plots.splice import draw, plot
from jointcalc.splice import solve

LAP = example_case("splice/lap")
JOINTS = [
    *(example_case(f"splice/{name}") for name in ("butt", "stepped-butt", "double-strap", "doubler", "stringer")),
    example_case("design/repair"),
    LAP.replace(pitches=[]),
    LAP.replace(pitches=[20] * 30, misalignment=2),
]


@pytest.mark.parametrize("joint", JOINTS)
def test_every_hole_is_drawn_to_scale_and_its_bar_is_its_factor(joint):
    result = solve(joint)
    sketch, chart = draw(joint), plot(joint, result)
    holes = [patch for patch in sketch.axes[0].patches if isinstance(patch, Rectangle)]
    assert [hole.get_width() for hole in holes] == [fastener.diameter for fastener in joint.fasteners]
    assert sketch.axes[0].get_aspect() == 1
    tops = [bar.get_y() + bar.get_height() for bar in chart.axes[1].containers[-1]]
    assert tops == pytest.approx(result.severity.strap.total)
    for figure in sketch, chart:
        figure.savefig(io.BytesIO(), dpi=30)


@pytest.mark.parametrize(("name", "sides"), [("lap", [-1, 1]), ("double-strap", [-1]), ("stringer", [-1])])
def test_only_a_force_that_equals_the_skins_load_is_called_p(name, sides):
    texts = draw(example_case(f"splice/{name}")).axes[0].texts
    assert [np.sign(text.xy[0]) for text in texts if text.get_text() == "$P$"] == sides
