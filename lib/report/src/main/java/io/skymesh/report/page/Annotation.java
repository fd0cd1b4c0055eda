package io.skymesh.report.page;

import java.util.List;

/**
 * Something that was done to a run or happened to it, which the report marks on its charts and map.
 *
 * @param endS the same as {@code startS} for an instant
 * @param nodes the addresses of the nodes that it concerns
 */
public record Annotation(Kind kind, double startS, double endS, String text, List<Integer> nodes) {
  /** What an annotation stands for. */
  public enum Kind {
    FAULT,
    ORDER,
    /** An order that puts a node in a new place or on a new course. */
    MOVE,
    APP,
    /** A span in which a role was out of touch. */
    HOST,
    WARMUP
  }
}
