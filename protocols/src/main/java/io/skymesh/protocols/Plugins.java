package io.skymesh.protocols;

import io.skymesh.core.RunFailedException;
import io.skymesh.core.Words;
import io.skymesh.protocols.routing.RoutingProtocol;
import io.skymesh.protocols.topology.TopologyAlgorithm;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;

/** The routing protocols and topology algorithms on the class path, by name. */
public final class Plugins {
  private static final Map<String, RoutingProtocol> ROUTING =
      load(RoutingProtocol.class, RoutingProtocol::name);
  private static final Map<String, TopologyAlgorithm> TOPOLOGY =
      load(TopologyAlgorithm.class, TopologyAlgorithm::name);

  private Plugins() {}

  public static Collection<RoutingProtocol> routingProtocols() {
    return ROUTING.values();
  }

  public static Set<String> topologyNames() {
    return TOPOLOGY.keySet();
  }

  public static RoutingProtocol routing(String name) {
    return find(ROUTING, "routing protocol", name);
  }

  public static TopologyAlgorithm topology(String name) {
    return find(TOPOLOGY, "topology algorithm", name);
  }

  private static <T> T find(Map<String, T> plugins, String kind, String name) {
    T plugin = plugins.get(name);
    if (plugin == null) {
      throw new RunFailedException(Words.unknown(kind, name, plugins.keySet()));
    }
    return plugin;
  }

  private static <T> Map<String, T> load(Class<T> type, Function<T, String> name) {
    Map<String, T> plugins = new TreeMap<>();
    for (T plugin : instances(type)) {
      if (plugins.put(name.apply(plugin), plugin) != null) {
        throw new RunFailedException("two plug-ins are named " + Words.quote(name.apply(plugin)));
      }
    }
    return Collections.unmodifiableMap(plugins);
  }

  private static <T> List<T> instances(Class<T> type) {
    try {
      return ServiceLoader.load(type).stream().map(ServiceLoader.Provider::get).toList();
    } catch (ServiceConfigurationError | LinkageError e) {
      throw new RunFailedException(
          "cannot load a plug-in: "
              + e.getMessage()
              + (e.getCause() == null ? "" : ": " + e.getCause()));
    }
  }
}
