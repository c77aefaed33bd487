// Calls with several arguments, and values that outlast them: Takeuchi's function.
func tak(_ x: Int, _ y: Int, _ z: Int) -> Int {
    if y < x {
        let lessX = x - 1
        let lessY = y - 1
        let lessZ = z - 1
        let a = tak(lessX, y, z)
        let b = tak(lessY, z, x)
        let c = tak(lessZ, x, y)
        let result = tak(a, b, c)
        return result
    } else {}
    return z
}

let input = readInt()
let size = input ?? 0
let double = 2 * size
let triple = 3 * size
let value = tak(triple, double, size)
write(value, "\n")
