// ns-3 carrying one UDP flow between every ordered pair of nodes. An operation is one packet crossing one link.
#include "peer.h"

#include <ns3/applications-module.h>
#include <ns3/core-module.h>
#include <ns3/internet-module.h>
#include <ns3/point-to-point-module.h>
#include <ns3/traffic-control-module.h>

using namespace ns3;

namespace {

const uint16_t PORT = 9;
const uint32_t PAYLOAD_BYTES = 22; // As in an Ethernet frame of 64 bytes.
const int PACKET_INTERVAL_US = 1000;

struct Link { uint32_t a, b, delay_us; };

uint64_t packet_hops, sent, delivered;

void count_hop(Ptr<const Packet>) { packet_hops++; }
void count_sent(Ptr<const Packet>) { sent++; }
void count_delivered(Ptr<const Packet>, const Address &) { delivered++; }

uint64_t step() {
    uint64_t before = packet_hops;
    Simulator::Stop(MicroSeconds(PACKET_INTERVAL_US));
    Simulator::Run();
    return packet_hops - before;
}

NodeContainer build_network() {
    size_t count;
    auto links = static_cast<Link *>(read_records("links.bin", sizeof(Link), &count));
    NodeContainer nodes;
    for (size_t i = 0; i < count; i++) {
        while (nodes.GetN() <= std::max(links[i].a, links[i].b)) nodes.Create(1);
    }
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    stack.Install(nodes);
    Ipv4AddressHelper addresses("10.0.0.0", "255.255.255.252");
    PointToPointHelper wire;
    wire.SetDeviceAttribute("DataRate", StringValue("10Gbps"));
    for (size_t i = 0; i < count; i++) {
        wire.SetChannelAttribute("Delay", TimeValue(MicroSeconds(links[i].delay_us)));
        NetDeviceContainer ends = wire.Install(nodes.Get(links[i].a), nodes.Get(links[i].b));
        addresses.Assign(ends);
        addresses.NewNetwork();
        TrafficControlHelper().Uninstall(ends); // Queue discs would halve its speed.
        for (int end = 0; end < 2; end++) ends.Get(end)->TraceConnectWithoutContext("MacRx", MakeCallback(count_hop));
    }
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    return nodes;
}

ApplicationContainer start_flows(NodeContainer nodes) {
    ApplicationContainer sources;
    for (uint32_t to = 0; to < nodes.GetN(); to++) {
        PacketSinkHelper sink("ns3::UdpSocketFactory", InetSocketAddress(Ipv4Address::GetAny(), PORT));
        sink.Install(nodes.Get(to)).Get(0)->TraceConnectWithoutContext("Rx", MakeCallback(count_delivered));
        Ipv4Address address = nodes.Get(to)->GetObject<Ipv4>()->GetAddress(1, 0).GetLocal();
        OnOffHelper flow("ns3::UdpSocketFactory", InetSocketAddress(address, PORT));
        flow.SetConstantRate(DataRate(PAYLOAD_BYTES * 8 * UINT64_C(1000000) / PACKET_INTERVAL_US), PAYLOAD_BYTES);
        for (uint32_t from = 0; from < nodes.GetN(); from++) {
            if (from != to) sources.Add(flow.Install(nodes.Get(from)));
        }
    }
    for (uint32_t i = 0; i < sources.GetN(); i++) sources.Get(i)->TraceConnectWithoutContext("Tx", MakeCallback(count_sent));
    return sources;
}

} // namespace

int main() {
    ApplicationContainer sources = start_flows(build_network());
    for (int i = 0; i < 40; i++) step(); // Fills the longest path.
    serve(step, 0);
    for (uint32_t i = 0; i < sources.GetN(); i++) sources.Get(i)->SetAttribute("MaxBytes", UintegerValue(1));
    Simulator::Stop(Seconds(1));
    Simulator::Run();
    if (sent == 0 || delivered != sent) fail("packets were lost");
}
