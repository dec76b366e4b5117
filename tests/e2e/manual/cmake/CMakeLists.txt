cmake_minimum_required(VERSION 3.21)
project(power CXX)
add_library(power SHARED power.cpp)
