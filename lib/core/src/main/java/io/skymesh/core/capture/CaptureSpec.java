package io.skymesh.core.capture;

import java.util.List;

/**
 * What to capture.
 *
 * @param ends empty to capture everything, one address for a node, or two for the link between them
 */
public record CaptureSpec(View view, List<Integer> ends) {}
