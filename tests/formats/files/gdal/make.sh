#!/bin/sh
# How these rasters were made from flow.asc, with GDAL 3.13.3.
set -e
make() {
    name=$1
    shift
    gdal_translate -q -a_srs EPSG:32633 "$@" flow.asc "$name.tif"
}
make byte -ot Byte -a_nodata 255
make int16-lzw -ot Int16 -a_nodata 255 -co COMPRESS=LZW -co PREDICTOR=2
make uint16-packbits-big-end -ot UInt16 -a_nodata 255 -co COMPRESS=PACKBITS -co ENDIANNESS=BIG
make int32-zstd-tiled -ot Int32 -a_nodata 255 -co COMPRESS=ZSTD -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16
make float32-deflate -ot Float32 -a_nodata 255 -co COMPRESS=DEFLATE -co PREDICTOR=3
make float64-bigtiff -ot Float64 -a_nodata 255 -co BIGTIFF=YES -co COMPRESS=LZMA
make cog -ot Byte -a_nodata 255 -of COG
make lerc -ot Int16 -a_nodata 255 -co COMPRESS=LERC
make with-alpha -ot Byte -a_nodata 255 -b 1 -b mask -co ALPHA=YES -co COMPRESS=DEFLATE
for pair in Float32:-3.4028234663852886e+38 Float64:nan Int16:-32768; do
    gdalwarp -q -overwrite -ot "${pair%:*}" -dstnodata "${pair#*:}" -co COMPRESS=DEFLATE byte.tif "void-${pair%:*}.tif"
done
for packing in DEFLATE LZW; do
    gdalwarp -q -overwrite -ot Int16 -dstnodata -1 -co SPARSE_OK=YES -co TILED=YES -co BLOCKXSIZE=16 \
        -co BLOCKYSIZE=16 -co COMPRESS=$packing byte.tif "sparse-$packing.tif"
done
rm -f ./*.aux.xml
