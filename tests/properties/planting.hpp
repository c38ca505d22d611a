// Short subjects for measuring the certifier: the fast engine under any declaration, with a step around it.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include <splinecert/properties/certify.hpp>

namespace splinecert::planting {

/// Each instance of the subject has a copy of its own, so it may keep a state.
using Step = std::function<Reply(const Request&, Subject& engine)>;

/// Without a step it is the engine itself, under the declared rule outside the domain.
SubjectFactory around_engine(Capabilities declared, Step step = {});

/// All that the engine can do, as far as the degree 20.
Capabilities wide();

/// Every number of the reply is off by 1% and then some.
Reply spoilt(Reply reply);

/// Shows the requests of a run in their order. Nothing is answered or judged, which is much quicker.
void for_each_request(const Capabilities& declared, const CertifyOptions& options,
                      const std::function<void(const Request&, std::string_view law, bool decisive)>& see);

/// The tests go through the seeds from 1 to this, which is 1 unless SPLINECERT_SEEDS says more.
std::uint64_t last_seed();

/// The first counterexample, for a test's message.
std::string first_failure(const Certificate& certificate);

}  // namespace splinecert::planting
