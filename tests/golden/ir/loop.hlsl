Buffer<uint> Keys;

uint Find(uint key) {
    uint i = 0;
    for (; i < 8; ++i)
        if (Keys[i] == key)
            break;
    return i;
}

uint main(uint key : KEY) : SV_Position { return Find(key) + Find(3); }
