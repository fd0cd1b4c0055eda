package io.skymesh.cli;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** IPv6, broadcast and multicast with real programs. {@link KubernetesIT} does this under Helm. */
class AllOfIpIT {
  @RegisterExtension final Shell shell = new Shell();

  @Test
  void mdnsCurlPingAndIperfWorkInNetns() throws Exception {
    Fixtures.requireRuntime("netns", "curl", "ip", "iperf", "ping", "python3", "ss");
    Fixtures.require(
        shell.start("/usr/bin/python3", "-c", "import zeroconf").status() == 0, "python3-zeroconf");
    new AllOfIp(shell).check("netns");
  }

  @Test
  void mdnsCurlPingAndIperfWorkInDocker() throws Exception {
    Fixtures.requireRuntime("docker");
    Fixtures.require(
        Fixtures.baseImage().equals("skymesh-ci-base"),
        "the base image of .ci/engine, which has iperf and zeroconf");
    new AllOfIp(shell).check("docker");
  }
}
