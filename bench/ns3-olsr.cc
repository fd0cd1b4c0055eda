// The baseline for olsr.yaml: ns-3's OLSR on its cheapest shared channel, on which every node hears every other.
// Reads "NODES FLOWS SECONDS". Prints how many packets the flows delivered.
#include <iostream>

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/network-module.h"
#include "ns3/olsr-helper.h"

using namespace ns3;

int main() {
  uint32_t count, flows, seconds;
  std::cin >> count >> flows >> seconds;
  NodeContainer nodes;
  nodes.Create(count);
  InternetStackHelper stack;
  stack.SetRoutingHelper(OlsrHelper());
  stack.SetIpv6StackInstall(false);
  stack.Install(nodes);
  Ipv4InterfaceContainer addresses =
      Ipv4AddressHelper("10.0.0.0", "255.255.0.0").Assign(SimpleNetDeviceHelper().Install(nodes));
  ApplicationContainer sinks;
  for (uint32_t flow = 0; flow < flows; flow++) {
    sinks.Add(UdpServerHelper(9).Install(nodes.Get(2 * flow + 1)));
    UdpClientHelper client(addresses.GetAddress(2 * flow + 1), 9);
    client.SetAttribute("MaxPackets", UintegerValue(UINT32_MAX));
    client.SetAttribute("Interval", TimeValue(Seconds(0.8)));
    client.SetAttribute("PacketSize", UintegerValue(1000));
    client.Install(nodes.Get(2 * flow)).Start(Seconds(10));
  }
  Simulator::Stop(Seconds(seconds));
  Simulator::Run();
  uint64_t delivered = 0;
  for (uint32_t flow = 0; flow < flows; flow++) delivered += DynamicCast<UdpServer>(sinks.Get(flow))->GetReceived();
  std::cout << delivered << std::endl;
}
