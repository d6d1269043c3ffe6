// The uniform buffer of the cpp-uniform-buffer shaders.
BEGIN_GLOBAL_SHADER_PARAMETER_STRUCT(FSheetParameters, )
SHADER_PARAMETER(uint32, LayerCount)
END_GLOBAL_SHADER_PARAMETER_STRUCT()
IMPLEMENT_GLOBAL_SHADER_PARAMETER_STRUCT(FSheetParameters, "Sheet");
