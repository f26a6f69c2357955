"""FastStep: non-negative factors whose thresholded product rebuilds a Boolean matrix. Start at `factorise`."""
