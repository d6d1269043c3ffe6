# The stage-named extensions, such as .frag, are left out because GLSL uses them too.
- id: shader-clippy
  name: shader-clippy
  description: Lints HLSL.
  entry: scripts/run lint
  language: script
  files: &shaders (?i)\.(hlsl|hlsli|fx|fxh|compute|shader|cginc|raytrace|usf|ush|slang|slangh)$
  require_serial: true
- id: shader-clippy-fix
  name: shader-clippy fix
  description: Applies safe fixes to HLSL, then reports what remains.
  entry: scripts/run fix
  language: script
  files: *shaders
  require_serial: true
