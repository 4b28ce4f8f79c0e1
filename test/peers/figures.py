"""What other programs make of a figure's numbers and files."""
from xml.etree import ElementTree

import numpy as np
from astropy.visualization import ZScaleInterval


def zscale(values):
    return ZScaleInterval().get_limits(np.array(values))


def svg_texts(path):
    return [node.text for node in ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text")]
