package io.skymesh.report.files;

import io.skymesh.core.Text;
import io.skymesh.report.Report;
import io.skymesh.report.summary.Summary;
import java.util.ArrayList;
import java.util.List;

/**
 * A run as a test suite in the JUnit XML format, which CI servers read. The first test case says
 * whether the run reached its end. Each expectation and required app is a further case.
 */
public final class JUnitXml {
  private JUnitXml() {}

  public static String of(Report report) {
    List<String> cases = new ArrayList<>();
    String cutShort = "the run was cut short after " + Summary.length(report);
    cases.add(
        testCase(
            report,
            "the run reaches its end",
            report.incomplete() ? problem("error", cutShort) : ""));
    for (Report.Check check : report.expectations()) {
      cases.add(
          testCase(
              report,
              check.name() + " " + check.wanted(),
              (check.met() ? "" : problem("failure", check.failure()))
                  + "<system-out>"
                  + escape(check.measured())
                  + "</system-out>"));
    }
    String counts =
        Text.format(
            "name=\"%s\" tests=\"%d\" failures=\"%d\" errors=\"%d\" time=\"%.3f\"",
            escape(report.scenario()),
            cases.size(),
            report.unmet().size(),
            report.incomplete() ? 1 : 0,
            report.measuredS());
    return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites "
        + counts
        + ">\n  <testsuite "
        + counts
        + " skipped=\"0\">\n"
        + String.join("", cases)
        + "  </testsuite>\n</testsuites>\n";
  }

  private static String testCase(Report report, String name, String content) {
    return Text.format(
        "    <testcase classname=\"skymesh.%s\" name=\"%s\" time=\"0\">%s</testcase>\n",
        escape(report.scenario()), escape(name), content);
  }

  private static String problem(String kind, String message) {
    return Text.format("<%1$s message=\"%2$s\">%2$s</%1$s>", kind, escape(message));
  }

  /** XML cannot hold control characters, lone surrogates, U+FFFE or U+FFFF, even escaped. */
  private static String escape(String text) {
    return Text.printable(text)
        .replaceAll("[\\p{Cs}\\x{fffe}\\x{ffff}]", "?")
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
