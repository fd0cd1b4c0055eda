package io.skymesh.scenario.terrain;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.motion.Segment;
import io.skymesh.core.terrain.Cell;
import io.skymesh.core.terrain.Terrain;
import io.skymesh.core.terrain.TerrainSpec;
import io.skymesh.core.units.Quantity;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Declares and reads the key {@code terrain}, and puts nodes above the ground. */
public final class TerrainReader {
  /** Up to this size, all tiles are loaded, so that orders to a live run can use any of them. */
  private static final long LOAD_ALL_BYTES = 64_000_000;

  private static final int MAX_TILES_NAMED = 12;

  private static final Key<ConfigValue> TILES =
      Key.optional(
          "tiles",
          ValueType.files(),
          "A folder or a file with SRTM or DTED tiles, or a list of them, relative to the"
              + " scenario.");
  private static final Key<Double> ELSEWHERE =
      Key.optional(
          "elsewhere",
          ValueType.quantity(Quantity.LENGTH, "-500m", "9000m"),
          "The ground's altitude wherever there is no tile, such as 0m for the sea.");
  private static final Key<List<Cell>> OMITTED =
      Key.list(
          "omitted",
          ValueType.list(ValueType.text().readBy(TerrainReader::readCell)),
          "Cells, such as N39W097, in which 'elsewhere' does not hold. A stored scenario lists the"
              + " tiles here that its run did not load.");
  private static final ValueType<Settings> MAPPING = ValueType.section(TILES, ELSEWHERE, OMITTED);

  public static final Key<ConfigValue> KEY =
      Key.optional(
          "terrain",
          ValueType.of(
              value -> value,
              () -> Map.of("anyOf", List.of(TILES.type().schema(), MAPPING.schema()))),
          "The ground: a folder or a file with SRTM or DTED tiles, a list of them, or a mapping.");

  private final boolean given;
  private final ConfigValue value;
  private final Function<Path, String> portableName;
  private final List<String> warnings;
  private final TileStore store = new TileStore();
  private final NavigableSet<Cell> omitted = new TreeSet<>();
  private final TerrainFollower follower = new TerrainFollower();
  private final List<String> raised = new ArrayList<>();
  private final Map<String, List<Segment>> areas = new LinkedHashMap<>();
  private @Nullable ConfigValue names;
  private @Nullable Double elsewhereM;
  private @Nullable Terrain terrain;

  /**
   * Finds the tiles, but loads none yet.
   *
   * @param locate finds the file or the folder that a value names
   * @param portableName has a file travel with the scenario, and gives its name there
   */
  public TerrainReader(
      Settings root,
      Function<ConfigValue, Path> locate,
      Function<Path, String> portableName,
      List<String> warnings) {
    this.portableName = portableName;
    this.warnings = warnings;
    given = root.has(KEY);
    value = root.value(KEY, "");
    if (value.isMapping()) {
      Settings settings = MAPPING.read(value);
      names = settings.find(TILES).orElse(null);
      elsewhereM = settings.find(ELSEWHERE).orElse(null);
      omitted.addAll(settings.get(OMITTED));
      if (names == null && elsewhereM == null) {
        throw value.fault("expected 'tiles', 'elsewhere' or both");
      }
      if (elsewhereM == null) {
        settings.warnUnused("there is no 'elsewhere'", OMITTED);
      }
    } else if (given) {
      names = value;
    }
    if (names != null) {
      index(names, locate);
    }
  }

  /** Notes, for a warning, that something which stood under the ground was put on it. */
  public void noteRaised(String id) {
    raised.add(id);
  }

  /** Has {@link #finish} load the tiles for nodes that may be anywhere along some segments. */
  public void addArea(String name, List<Segment> segments) {
    areas.put(name, segments);
  }

  public boolean isGiven() {
    return given;
  }

  /**
   * Takes the altitudes of a node's segments as heights above the ground, and returns segments that
   * follow the ground within a metre. Motion ends at {@code untilNs}.
   */
  public List<Segment> aboveGround(
      ConfigValue where, String nodeId, List<Segment> segments, long untilNs) {
    if (!given) {
      throw where.fault("needs the scenario's key 'terrain'");
    }
    List<Cell> cells = cellsUnder(segments, untilNs, this::hasTile, Double.POSITIVE_INFINITY);
    List<Cell> missing = cells.stream().filter(this::isMissing).toList();
    if (!missing.isEmpty()) {
      throw where.fault(lacks(missing, new PathCover.Need(nodeId, null)));
    }
    if (load(cells) || terrain == null) {
      terrain = new Terrain(spec());
    }
    return follower.follow(terrain, where, segments, untilNs);
  }

  /**
   * The same over terrain that is already loaded.
   *
   * @throws BadInputException if the terrain lacks a tile under the segments
   */
  public static List<Segment> aboveGround(
      Terrain terrain, ConfigValue where, List<Segment> segments, long untilNs) {
    require(
        terrain, where, cellsUnder(segments, untilNs, terrain::hasTile, Double.POSITIVE_INFINITY));
    return new TerrainFollower().follow(terrain, where, segments, untilNs);
  }

  /** Refuses segments that are low enough to need a tile which the terrain lacks. */
  public static void checkCovered(
      Terrain terrain, ConfigValue where, List<Segment> segments, long untilNs) {
    require(
        terrain, where, cellsUnder(segments, untilNs, terrain::hasTile, TerrainSpec.MAX_GROUND_M));
  }

  /**
   * Loads the tiles that the nodes and their paths need, and puts the portable names of the loaded
   * tiles into the scenario. Call this once, with all nodes that have a place.
   *
   * @param earthRadiusM the smallest effective radius of any radio
   */
  public TerrainSpec finish(
      List<String> ids,
      List<List<Segment>> segments,
      double maxRangeM,
      double earthRadiusM,
      long untilNs) {
    if (!given) {
      return TerrainSpec.NONE;
    }
    boolean loadAll = store.bytes(store.cells()) <= LOAD_ALL_BYTES;
    if (!loadAll || elsewhereM == null || !omitted.isEmpty()) {
      PathCover cover = new PathCover(this::hasTile);
      for (int node = 0; node < ids.size(); node++) {
        cover.add(ids.get(node), Footprint.of(segments.get(node), untilNs, this::hasTile));
      }
      areas.forEach(
          (name, rows) -> cover.addArea(name, Footprint.of(rows, untilNs, this::hasTile)));
      loadNeeded(cover.needs(maxRangeM, earthRadiusM));
    }
    if (loadAll) {
      load(store.cells());
    } else if (store.loaded().isEmpty()) {
      // The stored scenario must name a tile, or it could not be loaded again.
      load(List.of(store.cells().getFirst()));
    }
    TerrainSpec spec = spec();
    store.report(warning -> warnings.add(value.describe(warning)));
    if (!raised.isEmpty()) {
      warnings.add(
          value.describe(
              "put 1 m above the ground what stood under it: "
                  + Text.list(raised, 3)
                  + ". If the altitudes are heights above the ground, give the entry 'aboveGround:"
                  + " true'"));
    }
    UndergroundCheck.warning(new Terrain(spec), ids, segments, untilNs)
        .ifPresent(warning -> warnings.add(value.describe(warning)));
    storeNames(spec);
    return spec;
  }

  private void index(ConfigValue paths, Function<ConfigValue, Path> locate) {
    List<ConfigValue> items = paths.isList() ? paths.items() : List.of(paths);
    if (items.isEmpty() || items.stream().anyMatch(item -> item.text().isBlank())) {
      throw paths.fault("expected a folder or a file with tiles");
    }
    for (ConfigValue item : items) {
      Path path = locate.apply(item);
      try {
        store.add(path);
      } catch (BadInputException e) {
        throw item.fault(RunFailedException.describe(e));
      }
    }
  }

  private void loadNeeded(NavigableMap<Cell, PathCover.Need> needs) {
    List<Cell> missing = needs.keySet().stream().filter(this::isMissing).toList();
    if (!missing.isEmpty()) {
      throw value.fault(lacks(missing, Objects.requireNonNull(needs.get(missing.getFirst()))));
    }
    load(needs.keySet());
  }

  private boolean load(Collection<Cell> cells) {
    try {
      return store.load(cells);
    } catch (BadInputException e) {
      throw value.fault(RunFailedException.describe(e));
    }
  }

  private TerrainSpec spec() {
    NavigableSet<Cell> unloaded = store.cells();
    unloaded.addAll(omitted);
    unloaded.removeAll(store.loaded().keySet());
    return new TerrainSpec(
        List.copyOf(store.loaded().values()),
        elsewhereM,
        elsewhereM == null ? List.of() : List.copyOf(unloaded));
  }

  private void storeNames(TerrainSpec spec) {
    if (names != null) {
      names.replaceItems(
          spec.tiles().stream()
              .map(tile -> portableName.apply(store.file(tile.cell()).path()))
              .toList());
    }
    if (!spec.omitted().isEmpty()) {
      ConfigValue cells = MAPPING.read(value).value(OMITTED);
      cells.replaceItems(spec.omitted().stream().map(Cell::name).toList());
      value.entries().put(OMITTED.name(), cells);
    }
  }

  private boolean hasTile(Cell cell) {
    return store.has(cell) || omitted.contains(cell);
  }

  private boolean isMissing(Cell cell) {
    return !store.has(cell) && (elsewhereM == null || omitted.contains(cell));
  }

  private String lacks(List<Cell> missing, PathCover.Need need) {
    return Text.format(
        "lacks the %s; %s is under %s. Add %s, or %s",
        tileNames(missing),
        missing.size() == 1 ? "it" : "the first",
        need.peerId() == null
            ? "the node " + Text.quote(need.nodeId())
            : "a possible path from "
                + Text.quote(need.nodeId())
                + " to "
                + Text.quote(need.peerId()),
        missing.size() == 1 ? "it" : "them",
        elsewhereM == null
            ? "give the ground's altitude where there is no tile, as in 'terrain: {tiles: FOLDER,"
                + " elsewhere: 0m}'"
            : "shorten 'omitted' so that 'elsewhere' holds there");
  }

  private static List<Cell> cellsUnder(
      List<Segment> segments, long untilNs, Predicate<Cell> hasTile, double maxAltM) {
    return Footprint.of(segments, untilNs, hasTile).stream()
        .filter(part -> part.minAltM() <= maxAltM)
        .map(Footprint::cell)
        .distinct()
        .toList();
  }

  private static void require(Terrain terrain, ConfigValue where, List<Cell> cells) {
    List<Cell> missing = cells.stream().filter(cell -> !terrain.covers(cell)).toList();
    if (!missing.isEmpty()) {
      throw where.fault(
          "needs the terrain " + tileNames(missing) + ", which the run has not loaded");
    }
  }

  private static String tileNames(List<Cell> cells) {
    return (cells.size() == 1 ? "tile " : "tiles ")
        + Text.list(cells.stream().map(cell -> cell.name() + ".hgt").toList(), MAX_TILES_NAMED);
  }

  private static Cell readCell(ConfigValue name) {
    return HgtFormat.cellOf(name.text())
        .orElseThrow(
            () ->
                name.fault(
                    "expected a cell such as N39W097, but found " + Text.quote(name.text())));
  }
}
