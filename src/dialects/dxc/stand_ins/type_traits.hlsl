// <type_traits> and <enable_if>, which DXC brings itself.
namespace hlsl {
template <bool Holds, typename Result = void> struct enable_if {};
template <typename Result> struct enable_if<true, Result> { using type = Result; };

template <typename A, typename B> struct is_same { static const bool value = false; };
template <typename A> struct is_same<A, A> { static const bool value = true; };

template <typename Candidate> struct is_arithmetic { static const bool value = false; };
template <typename Candidate> struct is_signed { static const bool value = Candidate(-1) < Candidate(0); };
template <> struct is_arithmetic<int16_t> { static const bool value = true; };
template <> struct is_arithmetic<uint16_t> { static const bool value = true; };
template <> struct is_arithmetic<int> { static const bool value = true; };
template <> struct is_arithmetic<uint> { static const bool value = true; };
template <> struct is_arithmetic<int64_t> { static const bool value = true; };
template <> struct is_arithmetic<uint64_t> { static const bool value = true; };
template <> struct is_arithmetic<half> { static const bool value = true; };
template <> struct is_arithmetic<float> { static const bool value = true; };
template <> struct is_arithmetic<double> { static const bool value = true; };
}
