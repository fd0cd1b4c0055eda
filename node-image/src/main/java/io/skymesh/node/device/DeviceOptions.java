package io.skymesh.node.device;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Where a daemon offers its devices.
 *
 * @param namespace the network namespace of the applications; null if it is the daemon's own
 * @param hostsFile the file that gets the nodes' names; null if the runtime provides the names
 */
public record DeviceOptions(@Nullable Path namespace, @Nullable Path hostsFile) {}
