// <dx/linalg.h> and <vk/...>, which DXC brings itself. What they declare stays unknown.
#include <shader-clippy/dxc/type_traits.hlsl>
namespace dx { namespace linalg {} }
namespace vk { namespace khr {} }
