import numpy as np
import pytest

from paper_lib import connectome
from paper_lib.connectome import animal


def test_each_cell_of_a_drawn_class_has_one_position():
    classes = list(connectome.load("varshney2011").classes.values())
    for name, along in animal.positions().items():
        assert len(along) == classes.count(name), name


@pytest.mark.parametrize(
    ("group", "classes"),
    [
        ("touch cells", "ALM AVM PLM"),
        ("command interneurons", "AVA AVB AVD AVE PVC"),
        ("forward motor", "VB DB"),
        ("backward motor", "VA DA"),
    ],
)
def test_the_marks_lie_where_the_table_puts_the_cells(group, classes):
    (marks,) = (one for one in animal.figure().axes[0].lines if group in one.get_label())
    along = np.concatenate([animal.positions()[name] for name in classes.split()])
    assert np.sort(marks.get_xdata()) == pytest.approx(np.sort(along), abs=0.005)
