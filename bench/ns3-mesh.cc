// The baseline for sim: point-to-point links, Nix-vector routing and UDP flows in ns-3.
// Reads "NODES LINKS FLOWS SECONDS", each link as "A B METRES" and each flow as "FROM TO". Prints the packet hops.
#include <iostream>

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/nix-vector-helper.h"
#include "ns3/point-to-point-module.h"

using namespace ns3;

static uint64_t hops = 0;

static void CountHop(Ptr<const Packet>) { hops++; }

int main() {
  uint32_t count, links, flows, seconds, a, b;
  std::cin >> count >> links >> flows >> seconds;
  Config::SetDefault("ns3::Ipv4L3Protocol::DefaultTtl", UintegerValue(255));
  NodeContainer nodes;
  nodes.Create(count);
  InternetStackHelper stack;
  stack.SetRoutingHelper(Ipv4NixVectorHelper());
  stack.SetIpv6StackInstall(false);
  stack.Install(nodes);
  Ipv4AddressHelper addresses("10.0.0.0", "255.255.255.252");
  PointToPointHelper wire;
  wire.SetDeviceAttribute("DataRate", StringValue("10Gbps"));
  for (double metres; links-- > 0 && std::cin >> a >> b >> metres; addresses.NewNetwork()) {
    wire.SetChannelAttribute("Delay", TimeValue(Seconds(metres / 299792458)));
    NetDeviceContainer ends = wire.Install(nodes.Get(a), nodes.Get(b));
    addresses.Assign(ends);
    for (int end = 0; end < 2; end++) ends.Get(end)->TraceConnectWithoutContext("PhyRxEnd", MakeCallback(&CountHop));
  }
  PacketSinkHelper("ns3::UdpSocketFactory", InetSocketAddress(Ipv4Address::GetAny(), 9)).Install(nodes);
  for (uint32_t flow = 0; flow < flows && std::cin >> a >> b; flow++) {
    UdpClientHelper client(nodes.Get(b)->GetObject<Ipv4>()->GetAddress(1, 0).GetLocal(), 9);
    client.SetAttribute("MaxPackets", UintegerValue(UINT32_MAX));
    client.SetAttribute("Interval", TimeValue(Seconds(0.8)));
    client.SetAttribute("PacketSize", UintegerValue(1000));
    client.Install(nodes.Get(a)).Start(Seconds(0.8 * flow / flows));
  }
  Simulator::Stop(Seconds(seconds));
  Simulator::Run();
  std::cout << hops << std::endl;
}
