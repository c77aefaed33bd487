// ifj23: extensions=all
// Two 32-bit hashes, made of shifts, masks and exclusive or.
let mask = 0xFFFF_FFFF

func byte(of text: String, at index: Int) -> Int {
    return ord(substring(of: text, startingAt: index, endingBefore: index + 1)!)
}

func fnv1a(_ text: String) -> Int {
    var hash = 0x811C_9DC5
    for index in 0..<length(text) {
        hash ^= byte(of: text, at: index)
        hash = hash * 0x0100_0193 & mask
    }
    return hash
}

func crc32(_ text: String) -> Int {
    var crc = mask
    for index in 0..<length(text) {
        crc ^= byte(of: text, at: index)
        for _ in 1...8 {
            crc = crc & 1 == 0 ? crc >> 1 : (crc >> 1) ^ 0xEDB8_8320
        }
    }
    return ~crc & mask
}

func hexadecimal(_ value: Int) -> String {
    var text = ""
    for shift in stride(from: 28, through: 0, by: -4) {
        text += chr(byte(of: "0123456789abcdef", at: value >> shift & 0xF))
    }
    return text
}

write("fnv-1a   crc-32\n")
for text in ["", "a", "foobar", "123456789"] {
    write(hexadecimal(fnv1a(text)), " ", hexadecimal(crc32(text)), " \"", text, "\"\n")
}
